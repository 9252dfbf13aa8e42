"""The pricing kernel's rate, beside this machine's limit for it."""

import json
import subprocess
from typing import Any

from harness import ROOT, Bench, percent, table

QUICK = False

LOADS_A_RUN = 3
"""One for the run's two ends, and one for the prefix sum at each."""


def measure_kernel() -> Any:
    command = ["cargo", "bench", "--quiet", "--package", "fleetsweep-solver", "--bench", "kernel"]
    return json.loads(subprocess.run(command, cwd=ROOT, stdout=subprocess.PIPE, check=True).stdout)


def run(bench: Bench) -> str:
    measured = bench.step("kernel", measure_kernel)
    limit = measured["loads"] / LOADS_A_RUN
    rows = []
    for case in measured["cases"]:
        runs = case["runs"] * case["passes"]
        rows.append(
            [
                f"{case['entries'] / case['sites']:.0f} nodes in {case['runs'] / case['sites']:.0f} runs",
                f"{1e6 / case['passes']:.1f} µs",
                f"{case['entries'] * case['passes'] / 1e9:.1f} billion",
                f"{runs / 1e9:.2f} billion",
                f"{limit / 1e9:.2f} billion",
                percent(runs / limit, 0),
            ]
        )
    return table(["a site covers", "all sites", "entries a second", "runs a second", "limit", "share of it"], rows)
