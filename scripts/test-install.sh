#!/usr/bin/env bash
# Runs the main job away from the checkout: from `cargo install --git` of the last commit, and from
# the crates that `cargo package` builds. Both use the checkout's target folder, to save a rebuild
# of the dependencies.
set -euo pipefail
# shellcheck source=scripts/common.sh
source "$(dirname "$0")/common.sh"
enter_scratch
export CARGO_TARGET_DIR=$target

# Cargo would take our crates as built from the checkout for those of the clone, and the reverse.
forget_own_crates() { (cd "$root" && cargo clean --quiet --release --workspace); }

git clone --quiet "$root" clone
forget_own_crates
cargo install --locked --git "file://$scratch/clone" --root from-git fleetsweep
forget_own_crates
# Building the unpacked crates below is the verification.
(cd clone && cargo package --workspace --exclude fleetsweep-testkit --locked --no-verify --target-dir ../packaged)
rm -rf clone

mkdir crates
patches=()
for crate in packaged/package/*.crate; do
  (($(stat -c %s "$crate") < 10000000)) || fail "$crate is over the 10 MB that a registry takes"
  name=$(basename "${crate%-*}")
  mkdir "crates/$name"
  tar -xmzf "$crate" -C "crates/$name" --strip-components=1
  [[ $name == fleetsweep ]] || patches+=(--config "patch.crates-io.$name.path='$scratch/crates/$name'")
done
# The patches stand in for a registry. They change the lock file, so it cannot be --locked.
cargo build --release --manifest-path crates/fleetsweep/Cargo.toml "${patches[@]}"
install -D "$target/release/fleetsweep" from-crates/bin/fleetsweep
forget_own_crates
rm -rf crates

expect_main_job "$scratch/from-git/bin/fleetsweep"
expect_main_job "$scratch/from-crates/bin/fleetsweep"
