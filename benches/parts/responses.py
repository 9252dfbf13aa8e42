"""The Norwegian median and center: one fleet, 144 fleets, and the frontier."""

import math
from pathlib import Path
from statistics import mean

from harness import NORWAY, Bench, Measured, duration, memory, percent, table
from harness.results import Result

QUICK = False

FRONTIER_SECONDS, QUICK_SECONDS = 180, 10
CHECKED = 12
"""The checker is slow, so it sees no more of a sweep's results than this."""


def run(bench: Bench) -> str:
    rows, frontiers = [], []
    for objective in ("median", "center"):
        scenario = NORWAY / f"{objective}.toml"
        one = bench.solve(scenario, "1,1,1,1,1,1,1,1", runs=1 if bench.quick else 3)
        rows.append([f"{objective}, one of each type", *fleet_figures(bench, scenario, one, [one.json()])])
        sample, results = bench.sweep(scenario, "--fleets", NORWAY / "fleets-144.csv")
        rows.append([f"{objective}, `fleets-144.csv`", *fleet_figures(bench, scenario, sample, results)])
        frontiers.append([objective, *frontier_figures(bench, scenario)])
    fleets = ["fleets", "whole command", "feasible", "proven", "mean gap", "worst gap"]
    frontier = ["frontier", "whole command", "certified gap", "fleets solved", "frontier points", "their mean gap"]
    common = ["largest process", "checker"]
    return f"{table(fleets + common, rows)}\n\n{table(frontier + common, frontiers)}"


def fleet_figures(bench: Bench, scenario: Path, measured: Measured, results: list[Result]) -> list[object]:
    solved = [result for result in results if result["status"] in ("optimal", "feasible")]
    gaps = [result["gap"] for result in solved]
    return [
        duration(measured.seconds),
        f"{len(solved)} of {len(results)}",
        sum(result["status"] == "optimal" for result in solved),
        percent(mean(gaps), 3),
        percent(max(gaps), 3),
        memory(measured.peak_bytes),
        verdict(bench, scenario, solved),
    ]


def frontier_figures(bench: Bench, scenario: Path) -> list[object]:
    limit = QUICK_SECONDS if bench.quick else FRONTIER_SECONDS
    measured, _ = bench.sweep(scenario, "--max-seconds", limit)
    frontier = measured.json()
    gap, points = frontier["certified_gap"], frontier["points"]
    return [
        duration(measured.seconds) + (", stopped" if measured.seconds >= limit else ""),
        "none" if gap is None else percent(gap, 3),
        f"{frontier['solved']:,}",
        f"{len(points):,}",
        percent(mean(point["gap"] for point in points), 3),
        memory(measured.peak_bytes),
        verdict(bench, scenario, points),
    ]


def verdict(bench: Bench, scenario: Path, results: list[Result]) -> str:
    return bench.verdict(scenario, results[:: math.ceil(len(results) / CHECKED)])
