"""Published medians, centers and full covers to proof, beside spopt."""

import math
import shutil
from dataclasses import dataclass
from pathlib import Path
from statistics import geometric_mean

from harness import Bench, duration, percent, table, times
from harness.race import TOLERANCE, run_peer
from harness.results import Result, amount

QUICK = True

STORES = {"median": 2_848_268_129.7145, "center": 7_403.063811}
"""The optima of four stores in San Francisco."""
COVERS = {5000: 8, 8000: 3}
"""The fewest stores that cover San Francisco, by their range in metres."""
NETWORKS = {
    "pmed1": (5, {"median": 5819, "center": 127}),
    "pmed2": (10, {"median": 4093, "center": 98}),
    "pmed3": (10, {"median": 4250, "center": 93}),
    "pmed4": (20, {"median": 3034, "center": 74}),
    "pmed5": (33, {"median": 1355, "center": 48}),
    "pmed10": (67, {"median": 1255, "center": 20}),
    "pmed20": (133, {"median": 1789}),
    "pmed30": (200, {"median": 1989}),
    "pmed40": (90, {"median": 5128}),
}
"""Each network's fleet, and its optima."""
LIMIT = 60


@dataclass(frozen=True)
class Case:
    name: str
    objective: str
    scenario: Path
    fleet: int
    optimum: float

    def command(self) -> list[object]:
        return (
            ["cover", self.scenario] if self.objective == "cover" else ["solve", self.scenario, "--fleet", self.fleet]
        )


@dataclass(frozen=True)
class Lead:
    """spopt's times over ours."""

    objective: str
    solving: float
    whole: float
    is_floor: bool


def cases(bench: Bench) -> list[Case]:
    city, networks = bench.classic("san-francisco"), bench.classic("pmed")
    found = []
    for objective, optimum in STORES.items():
        found.append(Case(f"San Francisco {objective}, 4", objective, city / f"{objective}.toml", 4, optimum))
        found += [
            Case(
                f"{name} {objective}, {fleet}",
                objective,
                networks / f"{name}-{objective}.toml",
                fleet,
                optima[objective],
            )
            for name, (fleet, optima) in NETWORKS.items()
            if objective in optima
        ]
    for source in city.glob("*.csv"):
        shutil.copyfile(source, bench.folder / source.name)
    for reach, stores in COVERS.items():
        scenario = bench.folder / f"cover-{reach}.toml"
        scenario.write_text((city / "coverage.toml").read_text().replace("range = 5000", f"range = {reach}"))
        found.append(Case(f"San Francisco full cover at {reach:,} m", "cover", scenario, stores, stores))
    return found


def run(bench: Bench) -> str:
    every, limit = cases(bench), bench.options.peer_limit
    rows, leads, proven = [], [], 0
    for case in every:
        ours = bench.timed(*case.command(), "--gap", 0, "--time-limit", LIMIT, runs=1 if bench.quick else 3)
        result, peer = ours.json(), ["not run"] * 4
        is_proven = result["status"] == "optimal"
        proven += is_proven
        if not bench.quick:
            proof, building = peer_times(bench, case)
            solving = proof or limit
            lead = Lead(case.objective, solving / result["seconds"], (building + solving) / ours.seconds, not proof)
            peer = [duration(proof) if proof else f"more than {limit:g} s", duration(building)]
            peer += means([lead]) if is_proven else ["none"] * 2
            leads += [lead] if is_proven else []
        objective = f"{amount(result['objective'])}, {'optimal' if is_proven else 'gap ' + percent(result['gap'])}"
        ours_took = [duration(result["seconds"]), duration(ours.seconds)]
        rows.append([case.name, objective, *ours_took, *peer, verdict(bench, case, result)])
    header = ["instance, fleet", "objective", "our solving", "our whole command"]
    header += ["spopt to proof", "building its model", "our lead, solving", "whole", "checker"]
    return "\n\n".join(
        [
            f"{proven} of {len(every)} are proven within {LIMIT} s.{summary(leads, limit) if leads else ''}",
            table(header, rows),
            "The medians with no flags:",
            without_flags(bench, [case for case in every if case.objective == "median"]),
        ]
    )


def verdict(bench: Bench, case: Case, result: Result) -> str:
    """Holds a result against the published optimum, and then has the checker score it."""
    slack = case.optimum * TOLERANCE
    if not result["bound"] - slack <= case.optimum <= result["objective"] + slack:
        bench.faults.append(f"{case.name}: {case.optimum} is not from {result['bound']} to {result['objective']}")
        return "**wrong**"
    return bench.verdict(case.scenario, result, of_cover=case.objective == "cover")


def peer_times(bench: Bench, case: Case) -> tuple[float | None, float]:
    """spopt's seconds to proof, if it gets there, and its seconds to build the model."""
    (trace,) = run_peer(bench, "spopt_proof", case.scenario, [str(case.fleet)], bench.options.peer_limit).values()
    if not trace.events:
        return None, trace.build_seconds
    if not math.isclose(trace.objective(), case.optimum, rel_tol=10 * TOLERANCE):
        bench.faults.append(f"{case.name}: spopt proves {trace.objective()}, and not {case.optimum}")
    return trace.events[-1][0], trace.build_seconds


def means(leads: list[Lead]) -> list[str]:
    is_floor = any(lead.is_floor for lead in leads)
    ratios = geometric_mean(lead.solving for lead in leads), geometric_mean(lead.whole for lead in leads)
    return [f"more than {times(r)}" if is_floor else f"{times(r)}{', spopt wins' if r < 1 else ''}" for r in ratios]


def summary(leads: list[Lead], limit: float) -> str:
    groups = {lead.objective: [own for own in leads if own.objective == lead.objective] for lead in leads}
    rows = [
        [name, f"{sum(not lead.is_floor for lead in group)} of {len(group)}", *means(group)]
        for name, group in ({"all": leads} | groups).items()
    ]
    words = f"spopt had {limit:g} s for each (`--peer-limit`). Its time over ours on those, geometric mean:"
    return f" {words}\n\n{table(['objective', 'spopt proves', 'solving', 'whole'], rows)}"


def without_flags(bench: Bench, medians: list[Case]) -> str:
    rows = []
    for case in medians:
        measured = bench.timed(*case.command(), runs=1 if bench.quick else 3)
        result = measured.json()
        above = percent(abs(result["objective"] / case.optimum - 1), 3)
        figures = [amount(result["objective"]), above, percent(result["gap"], 3), duration(measured.seconds)]
        rows.append([case.name, *figures, verdict(bench, case, result)])
    return table(["instance, fleet", "objective", "above the optimum", "gap", "whole command", "checker"], rows)
