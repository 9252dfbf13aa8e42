"""San Francisco and York to proof, beside spopt."""

from harness import Bench, duration, table, times
from harness.race import race
from harness.results import amount

QUICK = True

OPTIMA = {
    ("San Francisco", "san-francisco"): {"4": 875_247},
    ("York", "york"): {"71": 339, "91": 540, "171": 693},
}


def run(bench: Bench) -> str:
    rows, notes = [], []
    for (place, folder), optima in OPTIMA.items():
        scenario = bench.classic(folder) / "coverage.toml"
        runs = {fleet: bench.solve(scenario, fleet, "--gap", 0, "--time-limit", 60, runs=5) for fleet in optima}
        results = {fleet: measured.json() for fleet, measured in runs.items()}
        traces = {} if bench.quick else race(bench, "spopt", scenario, results, bench.options.peer_limit)
        for fleet, result in results.items():
            if result["status"] == "optimal" and result["objective"] != optima[fleet]:
                bench.faults.append(f"{place}, {fleet}: {result['objective']} is called optimal")
            peer = ["not run"] * 3
            if trace := traces.get(fleet):
                proof = trace.to_gap(result)
                ratio = (proof or trace.limit) / runs[fleet].seconds
                lead = f"{'' if proof else 'more than '}{times(ratio)}{' (spopt wins)' if ratio < 1 else ''}"
                peer = [trace.show(trace.to_objective(result)), trace.show(proof), lead]
            ours = [f"{amount(result['objective'])}, {result['status']}", duration(runs[fleet].seconds)]
            rows.append([f"{place}, {fleet}", *ours, *peer, bench.verdict(scenario, result)])
        if first := next(iter(traces.values()), None):
            notes.append(f"{first.peer} took another {duration(first.build_seconds)} to build its model of {place}.")
    header = ["fleet", "objective", "our whole command", "spopt to it", "spopt to proof", "our lead", "checker"]
    return f"{table(header, rows)}\n\n{' '.join(notes)}"
