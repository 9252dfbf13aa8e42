"""San Francisco and York to proof, beside spopt."""

from harness import Bench, Measured, duration, table, times
from harness.race import Trace, race
from harness.results import amount

QUICK = True

OPTIMA = {
    ("San Francisco", "san-francisco"): {"4": 875_247},
    ("York", "york"): {"71": 339, "91": 540, "171": 693},
}


def run(bench: Bench) -> str:
    rows = []
    for (place, folder), optima in OPTIMA.items():
        scenario = bench.classic(folder) / "coverage.toml"
        runs = {fleet: bench.solve(scenario, fleet, "--gap", 0, "--time-limit", 60, runs=5) for fleet in optima}
        results = {fleet: measured.json() for fleet, measured in runs.items()}
        traces = [] if bench.quick else [*race(bench, "spopt", scenario, results, bench.options.peer_limit).values()]
        for at, (fleet, result) in enumerate(results.items()):
            if result["status"] == "optimal" and result["objective"] != optima[fleet]:
                bench.faults.append(f"{place}, {fleet}: {result['objective']} is called optimal")
            objective = f"{amount(result['objective'])}, {result['status']}"
            ours = [objective, duration(result["seconds"]), duration(runs[fleet].seconds)]
            peer = beside(runs[fleet], traces[at], traces[0].build_seconds) if traces else ["not run"] * 5
            rows.append([f"{place}, {fleet}", *ours, *peer, bench.verdict(scenario, result)])
    header = ["fleet", "objective", "our solving", "our whole command"]
    header += ["spopt to our objective", "to proof", "building its model", "our lead, solving", "whole", "checker"]
    return table(header, rows)


def beside(ours: Measured, trace: Trace, building: float) -> list[str]:
    result = ours.json()
    proof = trace.to_gap(result)
    solving = proof or trace.limit
    leads = [
        f"{'' if proof else 'more than '}{times(ratio)}{', spopt wins' if ratio < 1 else ''}"
        for ratio in (solving / result["seconds"], (building + solving) / ours.seconds)
    ]
    return [trace.show(trace.to_objective(result)), trace.show(proof), duration(building), *leads]
