"""The Norwegian fleet lists: time, share of the best known, and gap."""

from statistics import mean

from harness import NORWAY, Bench, duration, percent, table
from harness.results import COVERAGES, best_known, fleet_of

QUICK = True


def run(bench: Bench) -> str:
    rows = []
    for fleets in ("fleets-144.csv", "fleets-thesis.csv"):
        for stem, coverage in COVERAGES.items():
            scenario, reference = NORWAY / f"{stem}.toml", NORWAY / f"best-{stem}.csv"
            measured, results = bench.sweep(scenario, "--fleets", NORWAY / fleets, runs=1 if bench.quick else 3)
            solved = [result for result in results if result["status"] in ("optimal", "feasible")]
            best = best_known(reference)
            shares = [result["objective"] / best[fleet_of(result)] for result in solved]
            rows.append(
                [
                    f"`{fleets}` {coverage}",
                    duration(measured.seconds),
                    f"{len(solved)} of {len(results)}",
                    sum(result["status"] == "optimal" for result in solved),
                    percent(mean(shares), 3),
                    percent(min(shares), 3),
                    percent(mean(result["gap"] for result in solved), 3),
                    bench.verdict(scenario, results, "--reference", reference),
                ]
            )
    header = ["fleets", "whole command", "feasible", "proven", "mean share", "worst share", "mean gap", "checker"]
    return table(header, rows)
