#!/usr/bin/env bash
# Builds and tests the feature `highs`. HiGHS is compiled from source, which is too slow for CI.
#
# Needs cmake, a C++ compiler and libclang (on Debian: cmake g++ libclang-dev).
set -euo pipefail
# shellcheck source=scripts/common.sh
source "$(dirname "$0")/common.sh"
cd "$root"

cargo clippy --workspace --locked --features highs --all-targets -- -D warnings
cargo test --workspace --locked --features highs

# The tests built the binary too: its child process must solve with HiGHS.
grep -q Highs_run "$target/debug/fleetsweep" || fail "HiGHS is not in the binary"
for solver in fast milp; do
  "$target/debug/fleetsweep" solve scripts/every-feature/scenario.toml --fleet 2,2,2 --gap 0 \
    --solver "$solver" --format json | holds 'it["status"] == "optimal"' || fail "--solver $solver proves nothing"
done
echo "ok: the feature highs"
