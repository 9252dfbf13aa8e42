"""`--gap 0` on the thesis fleets."""

from harness import NORWAY, Bench, duration, percent, table
from harness.results import COVERAGES, amount, thesis_fleets

QUICK = False

PROVEN_ELSEWHERE = {
    "range": ["1,1,1,1,1,1,1,1", "0,0,1,1,1,0,1,1", "3,0,4,3,3,4,1,1", "4,3,0,3,0,3,0,0", "2,2,2,1,1,3,3,2"],
    "response": ["1,1,1,1,1,1,1,1", "0,0,1,1,1,0,1,1"],
}
LONG_LIMIT, SHORT_LIMIT = 60, 10


def run(bench: Bench) -> str:
    rows, proven = [], []
    for stem, coverage in COVERAGES.items():
        scenario = NORWAY / f"{stem}.toml"
        known = PROVEN_ELSEWHERE[stem]
        for fleet in known if bench.quick else dict.fromkeys(known + thesis_fleets()):
            limit = LONG_LIMIT if fleet in known and not bench.quick else SHORT_LIMIT
            measured = bench.solve(scenario, fleet, "--gap", 0, "--time-limit", limit)
            result = measured.json()
            optimal = result["status"] == "optimal"
            if optimal:
                proven.append(measured.seconds)
            rows.append(
                [
                    f"{fleet} {coverage}{' †' if fleet in known else ''}",
                    amount(result["objective"]),
                    duration(measured.seconds) if optimal else f"no: gap {percent(result['gap'], 3)} after {limit} s",
                    bench.verdict(scenario, result, "--reference", NORWAY / f"best-{stem}.csv"),
                ]
            )
    soon = sum(seconds <= SHORT_LIMIT for seconds in proven)
    summary = f"{len(proven)} of {len(rows)} are proven, {soon} of them within {SHORT_LIMIT} s."
    return f"{summary}\n\n{table(['fleet', 'objective', 'proven in', 'checker'], rows)}"
