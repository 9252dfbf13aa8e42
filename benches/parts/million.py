"""A million scattered nodes, 1,000 sites and 50 vessels."""

import random
from pathlib import Path

from harness import Bench, duration, memory, percent, table
from harness.results import amount

QUICK = True

NODES, SITES, CLUSTERS, SIDE = 1_000_000, 1_000, 40, 1_000
FLEET = "20,20,10"
SCENARIO = """\
vessel = [
  { name = "short", range = 50, max = 50 },
  { name = "middle", range = 70, max = 50 },
  { name = "long", range = 90, max = 50 },
]
distance = { metric = "euclidean", unit = "km" }
demand = { file = "nodes.csv" }
sites = { file = "sites.csv" }
reward = { decay = 0.5 }
"""


def scatter(scenario: Path) -> None:
    """Half of the nodes lie anywhere in a square, and half in clusters. Sites lie anywhere."""
    rng = random.Random(1)

    def anywhere() -> tuple[float, float]:
        return rng.uniform(0, SIDE), rng.uniform(0, SIDE)

    clusters = [(*anywhere(), rng.uniform(10, 60)) for _ in range(CLUSTERS)]
    with scenario.with_name("nodes.csv").open("w") as nodes:
        nodes.write("x,y,weight\n")
        for node in range(NODES):
            x, y, spread = (*anywhere(), 0) if node % 2 else rng.choice(clusters)
            nodes.write(f"{rng.gauss(x, spread):.4f},{rng.gauss(y, spread):.4f},{rng.randint(1, 9)}\n")
    sites = (anywhere() for _ in range(SITES))
    scenario.with_name("sites.csv").write_text("x,y\n" + "".join(f"{x:.4f},{y:.4f}\n" for x, y in sites))
    scenario.write_text(SCENARIO)


def run(bench: Bench) -> str:
    scenario = bench.folder / "million.toml"
    if not scenario.exists():
        scatter(scenario)
    measured = bench.solve(scenario, FLEET)
    result = measured.json()
    figures = [duration(measured.seconds), memory(measured.peak_bytes), amount(result["objective"])]
    row = [*figures, percent(result["gap"]), bench.verdict(scenario, result)]
    return table(["whole command", "memory", "objective", "gap", "checker"], [row])
