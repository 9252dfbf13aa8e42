# shellcheck shell=bash
# What the test scripts beside this file share. Source it.

root=$(realpath "$(dirname "${BASH_SOURCE[0]}")/..")
target=$(cd "$root" && realpath -m "${CARGO_TARGET_DIR:-target}")

fail() {
  echo "FAILED: $*" >&2
  exit 1
}

# Sets $fleetsweep to the binary under test: FLEETSWEEP_BIN, or else a release that is built now.
find_binary() {
  [[ -n ${FLEETSWEEP_BIN:-} ]] || (cd "$root" && cargo build --release --locked)
  fleetsweep=$(realpath "${FLEETSWEEP_BIN:-$target/release/fleetsweep}")
  export FLEETSWEEP_BIN=$fleetsweep
}

# Runs the calling script again with a network, mounts and processes of its own. Whatever it starts
# then reaches no other machine, and ends when the script does.
isolate() {
  if [[ $$ != 1 ]]; then
    ((EUID == 0)) || fail "this test makes namespaces, so it needs root"
    exec unshare --net --mount --pid --fork --kill-child --mount-proc "$BASH" "$0" "$@"
  fi
  ip link set lo up
}

# Moves to a new folder, $scratch. It is removed on success; on failure its logs' ends are shown.
enter_scratch() {
  scratch=$(mktemp -d)
  trap 'leave_scratch $?' EXIT
  cd "$scratch" || exit
}

leave_scratch() {
  if (($1 == 0)); then
    rm -rf "$scratch"
  else
    find "$scratch" -maxdepth 2 -name '*.log' -exec tail -vn 25 {} + >&2
    echo "The test's files are in $scratch" >&2
  fi
}

# await WHAT COMMAND...: waits until the command succeeds.
await() {
  local what=$1 deadline=$((SECONDS + 300))
  shift
  until "$@" >/dev/null 2>&1; do
    ((SECONDS < deadline)) || fail "timed out waiting until $what"
    sleep 0.2
  done
  echo "ok: $what"
}

# holds EXPRESSION: whether a Python expression is true of `it`, the JSON on standard input.
holds() {
  python3 -c "import json, sys; it = json.load(sys.stdin); sys.exit(not ($1))"
}

# The sweep that the cluster tests disturb: long enough to outlast their faults.
long_sweep=(norway-range --design lhs --samples "${SAMPLES:-1500}")

# Checks that a store holds exactly what an undisturbed run of that sweep gives.
expect_undisturbed_results() {
  "$fleetsweep" sweep "${long_sweep[@]}" --store undisturbed >undisturbed.log 2>&1
  python3 - <("$fleetsweep" results --store "$1" --format json) \
    <("$fleetsweep" results --store undisturbed --format json) <<'PYTHON'
import json, sys
ours, wanted = ([result | {"seconds": 0} for result in json.load(open(path))] for path in sys.argv[1:])
assert wanted and ours == wanted, "the results differ from an undisturbed sweep's"
print(f"ok: all {len(ours)} results are those of an undisturbed sweep")
PYTHON
}

# expect_main_job BINARY: the README's command gives a certified frontier, in a new folder.
expect_main_job() {
  (cd "$(mktemp -dp "$scratch")" && "$1" sweep norway --format json 2>sweep.log) |
    holds 'len(it["points"]) > 20 and it["certified_gap"] < 0.05' || fail "$1 gave no certified frontier"
  echo "ok: $1 certifies the Norwegian frontier"
}
