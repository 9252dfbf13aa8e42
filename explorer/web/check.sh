#!/usr/bin/env bash
# Everything that must pass for the explorer's page: format, types, lint, a bundle that is not stale,
# and the tests in Chromium. FLEETSWEEP_BIN names the binary to test; without it, one is built.
set -euo pipefail
cd "$(dirname "$0")"

if [[ -z ${CHROMIUM:-}$(type -P chromium google-chrome chromium-browser) ]]; then
  as_root=()
  ((EUID == 0)) || as_root=(sudo)
  "${as_root[@]}" apt-get update -qq
  "${as_root[@]}" env DEBIAN_FRONTEND=noninteractive apt-get install -qq --no-install-recommends chromium
fi

npm ci --ignore-scripts --no-audit --no-fund
npm run --silent lint
npm run --silent bundle -- --check
[[ -n ${FLEETSWEEP_BIN:-} ]] || cargo build --workspace --locked
npm test --silent
