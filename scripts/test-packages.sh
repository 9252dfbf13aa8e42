#!/usr/bin/env bash
# Installs the archive and the .deb that deploy/package.sh made, and runs the main job from each,
# with the checkout hidden.
#
#     scripts/test-packages.sh [FOLDER]    (default: dist)
#
# Needs root, iproute2 and systemd-analyze. dpkg writes to overlays, so the machine stays as it is.
set -euo pipefail
# shellcheck source=scripts/common.sh
source "$(dirname "$0")/common.sh"
isolate "$@"
packages=$(realpath "${1:-$root/dist}")
enter_scratch

cp "$packages"/* .
sha256sum --check SHA256SUMS
mount -t tmpfs none "$root"
# With no /run/systemd, the package's scripts leave the machine's own services alone.
mount -t tmpfs none /run

tar -xzf fleetsweep-*.tar.gz
unpacked=$(echo "$scratch"/fleetsweep-*/)
expect_main_job "${unpacked}fleetsweep"
"${unpacked}fleetsweep" check "${unpacked}examples/norway/range.toml" >check.log

for folder in /usr /var; do
  mkdir -p "/run/upper$folder" "/run/work$folder"
  mount -t overlay overlay -o "lowerdir=$folder,upperdir=/run/upper$folder,workdir=/run/work$folder" "$folder"
done
dpkg --install fleetsweep_*.deb >dpkg.log
expect_main_job /usr/bin/fleetsweep
complaints=$(systemd-analyze verify /lib/systemd/system/fleetsweep-{coordinator,worker}.service 2>&1) ||
  fail "$complaints"
[[ -z $complaints ]] || fail "$complaints"
echo "ok: systemd finds no fault in the installed units"
dpkg --purge fleetsweep >>dpkg.log
[[ ! -e /usr/bin/fleetsweep ]] || fail "removing the package left the binary"
echo "ok: the package is removed again"
