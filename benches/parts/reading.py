"""Reading grids, sea routes, large tables and logs of records."""

import random
from collections.abc import Callable
from dataclasses import asdict
from pathlib import Path

from harness import NORWAY, Bench, Measured, duration, measure, median_run, memory, table

QUICK = True

MISSIONS = ["patrol", "oil-recovery", "towing", "search-and-rescue"]
MOST_GROWTH = 12


def check(bench: Bench, scenario: Path) -> Measured:
    runs = 1 if bench.quick else 3

    def median() -> object:
        measured = [measure([bench.binary, "check", scenario, "--format", "json"]) for _ in range(runs)]
        return asdict(median_run(measured))

    return Measured(**bench.step(f"check {scenario.name}", median))


def position(rng: random.Random) -> str:
    return f"{rng.uniform(52, 80):.5f},{rng.uniform(-10, 40):.5f}"


def records(folder: Path, rows: int) -> Path:
    rng = random.Random(1)
    block = "".join(f"{position(rng)},{rng.choice(MISSIONS)}\n" for _ in range(100_000))
    with (folder / f"records-{rows}.csv").open("w") as file:
        file.write("lat,lon,mission\n")
        file.writelines(block for _ in range(rows // 100_000))
    scenario = folder / f"records-{rows}.toml"
    scenario.write_text((NORWAY / "grid.toml").read_text() + f'\n[[demand.records]]\nfile = "records-{rows}.csv"\n')
    return scenario


def nodes(folder: Path, rows: int) -> Path:
    rng = random.Random(1)
    with (folder / f"nodes-{rows}.csv").open("w") as file:
        file.write("id,lat,lon,weight\n")
        file.writelines(f"n{row},{position(rng)},{1 + row % 9}\n" for row in range(rows))
    scenario = folder / f"nodes-{rows}.toml"
    scenario.write_text(f'demand.file = "nodes-{rows}.csv"\nvessel = {{ name = "boat", range = 50 }}\n')
    return scenario


def run(bench: Bench) -> str:
    by_sea = bench.folder / "sea-routes.toml"
    by_sea.write_text((NORWAY / "grid.toml").read_text().replace("[distance]", '[distance]\nmetric = "sea-route"'))
    rows = []

    def add(label: str, measured: Measured, growth: str = "") -> None:
        rows.append([label, duration(measured.seconds), memory(measured.peak_bytes), growth])

    add("Norway, from its table", check(bench, NORWAY / "response.toml"))
    for label, scenario, limit in [("Norway, as a grid", NORWAY / "grid.toml", 1), ("with sea routes", by_sea, 10)]:
        measured = check(bench, scenario)
        add(label, measured)
        if measured.seconds > limit:
            bench.faults.append(f"check {scenario.name} took more than {limit} s")

    kinds: list[tuple[str, Callable[[Path, int], Path], int]] = [("records", records, 10**6), ("nodes", nodes, 10**5)]
    for kind, write, size in kinds:
        small, large = (check(bench, write(bench.folder, count)) for count in (size, 10 * size))
        growth = large.seconds / small.seconds
        add(f"{size:,} {kind}", small)
        add(f"{10 * size:,} {kind}", large, f"{growth:.1f}")
        if growth > MOST_GROWTH:
            bench.faults.append(f"ten times the {kind} took {growth:.1f} times as long")
        if kind == "records" and large.peak_bytes > 1.1 * small.peak_bytes:
            bench.faults.append("memory grew with the number of records")
    return table(["scenario", "time", "memory", "times as long as a tenth"], rows)
