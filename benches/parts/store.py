"""From 100,000 results to a million: time, disk, memory, resuming and queries."""

import shutil
import subprocess
import time
from functools import partial
from pathlib import Path

from harness import Bench, duration, measure, memory, table
from harness.cluster import Coordinator, pond, running

QUICK = False

SIZES = (100_000, 1_000_000)


def grow(bench: Bench, fleets: int) -> dict[str, float]:
    scenario, store = pond(bench.folder, fleets), bench.folder / "store"
    sweep: list[object] = [bench.binary, "sweep", scenario, "--design", "all", "--workers", 2, "--store", store]
    shutil.rmtree(store, ignore_errors=True)
    whole = measure(sweep)
    figures = {"sweep": whole.seconds, "memory": whole.peak_bytes, "disk": size(store)}
    figures["rerun"] = measure(sweep).seconds
    figures["frontier"] = measure([bench.binary, "frontier", "--store", store]).seconds
    with Coordinator(bench.binary, store) as coordinator:
        results = coordinator.ask("results", format="csv")
    if results.output.count("\n") != fleets + 1:
        bench.faults.append(f"store: `results` did not list {fleets} fleets")
    return figures | {"results": results.seconds, "resume": resume(bench, scenario, fleets)}


def resume(bench: Bench, scenario: Path, fleets: int) -> float:
    """Kills a coordinator near the end of its sweep, and times its successor to its first new result."""
    store = bench.folder / "killed"
    shutil.rmtree(store, ignore_errors=True)

    def work_until(coordinator: Coordinator, least: float) -> None:
        with running([[bench.binary, "worker", "--connect", coordinator.url]], coordinator.environment):
            while done(bench, store) <= least:
                time.sleep(0.02)
            coordinator.kill()

    # Twice the fleets, so that the kill comes when as many are stored as in the finished sweep.
    endless = scenario.with_stem("endless")
    endless.write_text(scenario.read_text().replace("max = 9", "max = 19", 1))
    with Coordinator(bench.binary, store) as first:
        submit = [bench.binary, "sweep", endless, "--design", "all", "--connect", first.url]
        with running([submit], first.environment):
            work_until(first, fleets)
    # Counting opens the store, which would do the recovery that is to be timed.
    shutil.copytree(store, bench.folder / "copy", dirs_exist_ok=True)
    stored = done(bench, bench.folder / "copy")
    shutil.rmtree(bench.folder / "copy")
    start = time.perf_counter()
    with Coordinator(bench.binary, store) as second:
        work_until(second, stored)
        return time.perf_counter() - start


def done(bench: Bench, store: Path) -> int:
    sweeps = measure([bench.binary, "status", "--store", store, "--format", "json"]).json()["sweeps"]
    return int(sweeps[0]["done"]) if sweeps else 0


def size(folder: Path) -> int:
    return int(subprocess.run(["du", "-sk", folder], capture_output=True, check=True).stdout.split()[0]) * 1024


def run(bench: Bench) -> str:
    few, many = (bench.step(f"{fleets} results", partial(grow, bench, fleets)) for fleets in SIZES)
    lines = [
        ("sweep", "the sweep, whole command"),
        ("disk", "the store on disk"),
        ("memory", "largest process"),
        ("resume", "after `kill -9`: from starting the coordinator to its first new result"),
        ("rerun", "`sweep` again, finished"),
        ("frontier", "`frontier`, closed store"),
        ("results", "`results --format csv`, through gRPC"),
    ]

    def shown(key: str, value: float) -> str:
        return memory(int(value)) if key in ("disk", "memory") else duration(value)

    rows = [[text, shown(key, few[key]), shown(key, many[key]), f"{many[key] / few[key]:.1f}"] for key, text in lines]
    return table(["", *(f"{fleets:,} results" for fleets in SIZES), "growth"], rows)
