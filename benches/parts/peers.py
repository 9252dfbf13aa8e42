"""HiGHS and CP-SAT beside us, on the first five thesis fleets."""

from statistics import geometric_mean

from harness import NORWAY, Bench, Measured, Skipped, duration, percent, table, times
from harness.race import Trace, race
from harness.results import COVERAGES, amount, thesis_fleets

QUICK = False

Heat = tuple[str, Measured, list[Trace]]
"""A fleet, our run and the peers' runs."""


def run(bench: Bench) -> str:
    if bench.quick:
        raise Skipped("the quick form runs no peers")
    limit = bench.options.peer_limit
    ratios, rows, wins = [], [], []
    for stem, coverage in COVERAGES.items():
        scenario, heats = NORWAY / f"{stem}.toml", []
        for fleet in thesis_fleets()[:5]:
            ours = bench.solve(scenario, fleet, runs=5)
            traces = [race(bench, peer, scenario, {fleet: ours.json()}, limit)[fleet] for peer in ("highs", "cp_sat")]
            heats.append((fleet, ours, traces))
        results = [ours.json() for _, ours, _ in heats]
        verdict = bench.verdict(scenario, results, "--reference", NORWAY / f"best-{stem}.csv")
        ratios.append([coverage, *lead(heats), verdict])
        for fleet, ours, traces in heats:
            rows += details(f"{fleet} {coverage}", ours, traces)
            wins += [f"{win} on {fleet} {coverage}" for win in peer_wins(ours, traces)]
    summary = ["scenario", "to our objective", "the same, over our whole command", "to our gap", "checker"]
    return "\n\n".join(
        [
            f"Each peer had {limit:g} s a fleet (`--peer-limit`). The faster peer's time over ours, geometric mean:",
            table(summary, ratios),
            f"Where a peer wins: {'; '.join(wins)}." if wins else "No peer was faster, or found more within its limit.",
            table(["fleet", "solver", "to our objective", "to our gap", "ends with"], rows),
        ]
    )


def lead(heats: list[Heat]) -> list[str]:
    cells = []
    for caught_up, whole in ((Trace.to_objective, False), (Trace.to_objective, True), (Trace.to_gap, False)):
        ratios, exact = [], True
        for _, ours, traces in heats:
            result = ours.json()
            arrivals = [at for trace in traces if (at := caught_up(trace, result)) is not None]
            exact &= bool(arrivals)
            ratios.append(min(arrivals, default=traces[0].limit) / (ours.seconds if whole else result["seconds"]))
        cells.append(f"{'' if exact else 'more than '}{times(geometric_mean(ratios))}")
    return cells


def details(fleet: str, ours: Measured, traces: list[Trace]) -> list[list[str]]:
    result = ours.json()
    solving = duration(result["seconds"])
    state = "proven" if result["status"] == "optimal" else f"gap {percent(result['gap'])}"
    first = f"{solving} (whole command {duration(ours.seconds)})"
    return [[fleet, "Fleetsweep", first, solving, f"{amount(result['objective'])}, {state}"]] + [
        ["", trace.peer, trace.show(trace.to_objective(result)), trace.show(trace.to_gap(result)), trace.ending()]
        for trace in traces
    ]


def peer_wins(ours: Measured, traces: list[Trace]) -> list[str]:
    result, wins = ours.json(), []
    for trace in traces:
        if (at := trace.to_objective(result)) is not None and at < ours.seconds:
            wins.append(f"{trace.peer} is faster")
        if trace.objective() > result["objective"] * (1 + 1e-6):
            wins.append(f"{trace.peer} ends {percent(trace.objective() / result['objective'] - 1)} higher")
    return wins
