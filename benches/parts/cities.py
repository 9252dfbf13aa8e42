"""Manhattan and the Bronx against the best published values, beside spopt."""

from harness import Bench, duration, percent, table
from harness.race import race
from harness.results import amount, best_known

QUICK = True

LIMIT = 10


def run(bench: Bench) -> str:
    rows, wins = [], []
    for city in ("manhattan", "bronx"):
        scenario, reference = (bench.classic("cities") / name for name in (f"{city}.toml", f"best-{city}.csv"))
        published = best_known(reference)
        runs = {fleet: bench.solve(scenario, fleet) for fleet in published}
        quick = {fleet: measured.json() for fleet, measured in runs.items()}
        longer = traces = None
        if not bench.quick:
            longer = {fleet: bench.solve(scenario, fleet, "--time-limit", LIMIT) for fleet in published}
            traces = race(bench, "spopt_sparse", scenario, quick, min(LIMIT, bench.options.peer_limit))
        for fleet, best in published.items():
            name, result = f"{city.title()}, {fleet}", quick[fleet]
            row = [name, amount(best), f"{percent(result['objective'] / best, 3)} in {duration(runs[fleet].seconds)}"]
            if longer and traces:
                last, trace = longer[fleet].json(), traces[fleet]
                state = "proven" if last["status"] == "optimal" else f"gap {percent(last['gap'])}"
                row += [
                    f"{percent(last['objective'] / best, 3)} in {duration(longer[fleet].seconds)}, {state}",
                    trace.show(trace.to_objective(result)),
                    trace.show(trace.to_gap(result)),
                    trace.ending(),
                    bench.verdict(scenario, [result, last], "--reference", reference),
                ]
                if trace.objective() > last["objective"]:
                    wins.append(f"{name} (a higher objective)")
                elif trace.ending().endswith("proven") and last["status"] != "optimal":
                    wins.append(f"{name} (a proof)")
            rows.append(row)
    header = ["fleet", "best published", "share with no flags"]
    if bench.quick:
        return table(header, rows)
    header += [f"with `--time-limit {LIMIT}`", "spopt to our objective", "to our gap", "spopt ends with", "checker"]
    verdict = f"spopt wins on {'; '.join(wins)}" if wins else "spopt wins on none of them"
    return f"{table(header, rows)}\n\nAgainst `--time-limit {LIMIT}`, {verdict}."
