#!/usr/bin/env bash
# Has the independent checker score our results again, and compares them with known values.
#
#     scripts/check-results.sh FOLDER    (with check.py, and the classic instances in data/)
set -euo pipefail
# shellcheck source=scripts/common.sh
source "$(dirname "$0")/common.sh"
reference=$(realpath "$1")
find_binary
enter_scratch
norway=$reference/data/norway

# check SCENARIO EXPECTATION [FLAGS]: checks output.json, and tests the checker's figures.
check() {
  python3 "$reference/check.py" "$1" output.json "${@:3}" | tee verdict
  holds "$2" <verdict || fail "$1: expected $2"
}

for coverage in range response; do
  scenario=$norway/$coverage.toml
  echo "Norway by $coverage: 144 fleets, and then the frontier"
  "$fleetsweep" --quiet sweep "$scenario" --fleets "$norway/fleets-144.csv" --store "$coverage" >/dev/null
  "$fleetsweep" results --store "$coverage" --format json >output.json
  check "$scenario" '(it["results"], it["compared"]) == (144, 140)
    and it["mean_share_of_best"] >= 0.997 and it["worst_share_of_best"] >= 0.985' \
    --reference "$norway/best-$coverage.csv"

  tolerance=$([[ $coverage == range ]] && echo 0.02 || echo 0.005)
  "$fleetsweep" --quiet sweep "$scenario" --tolerance "$tolerance" --store "frontier-$coverage" \
    --format json >output.json
  check "$scenario" "it['certified_gap'] <= $tolerance" --frontier "$norway/frontier-$coverage.csv"
done

while read -r place fleet optimum; do
  echo "$place: a fleet of $fleet"
  scenario=$reference/data/$place/coverage.toml
  "$fleetsweep" --quiet solve "$scenario" --fleet "$fleet" --gap 0 --format json >output.json
  holds "it['objective'] == $optimum" <output.json || fail "the optimum is $optimum"
  check "$scenario" 'it["optimal"] == 1'
done <<'OPTIMA'
san-francisco 4 875247
york 71 339
york 91 540
york 171 693
OPTIMA
