#!/usr/bin/env bash
# Builds and tests the feature `highs`. HiGHS is compiled from source, which is too slow for CI.
#
# Needs cmake, a C++ compiler and libclang (on Debian: cmake g++ libclang-dev).
set -euo pipefail
# shellcheck source=scripts/common.sh
source "$(dirname "$0")/common.sh"
cd "$root"

# The solver is the only crate with code for the feature. The root package passes it on.
cargo tree --locked --features highs --invert highs >/dev/null || fail "the binary's feature brings in no HiGHS"
cargo test --locked --package fleetsweep-solver --features highs
cargo clippy --locked --package fleetsweep-solver --features highs --all-targets -- -D warnings
echo "ok: the feature highs"
