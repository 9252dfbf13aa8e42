"""Two workers against one, on the certified frontier."""

from harness import NORWAY, Bench, duration, percent, table, times
from harness.results import COVERAGES

QUICK = False

CASES = [("response", 0.005, 7), ("response", 0.001, 3), ("range", 0.02, 7), ("range", 0.01, 3)]
"""Coverage, tolerance and runs. A sweep of a second needs more runs to steady its median."""


def run(bench: Bench) -> str:
    rows = []
    for stem, tolerance, runs in CASES:
        one, two = (
            bench.sweep(NORWAY / f"{stem}.toml", "--tolerance", tolerance, "--workers", workers, runs=runs)[0]
            for workers in (1, 2)
        )
        cells = [f"{duration(run.seconds)}, {run.json()['solved']:,} fleets" for run in (one, two)]
        rows.append([f"{percent(tolerance, 1)} {COVERAGES[stem]}", *cells, times(one.seconds / two.seconds)])
    return table(["frontier", "one worker", "two workers", "speed-up"], rows)
