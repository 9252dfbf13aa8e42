"""Tasks a second through the coordinator, beside Dask, with two workers and with a thousand."""

import shutil
import subprocess
import time
from pathlib import Path

from harness import ROOT, TARGET, Bench, duration, measure, table, times
from harness.cluster import Coordinator, pond, running

QUICK = False

FLEETS, DASK_TASKS, CROWD = 1_000_000, 4_000, 1_000


def crowd_program() -> Path:
    subprocess.run(["cargo", "build", "-q", "--release", "--workspace", "--example", "crowd"], cwd=ROOT, check=True)
    return TARGET / "release" / "examples" / "crowd"


def sweep_seconds(bench: Bench, crowd: Path | None) -> float:
    """From submitting the sweep to printing its frontier, with the workers connected beforehand."""
    scenario, store = pond(bench.folder, FLEETS), bench.folder / "store"
    shutil.rmtree(store, ignore_errors=True)
    with Coordinator(bench.binary, store) as coordinator:
        one: list[object] = [bench.binary, "worker", "--connect", coordinator.url, "--slots", 1]
        with running([[crowd, coordinator.url, CROWD]] if crowd else [one, one], coordinator.environment):
            while len(coordinator.ask("status").json()["workers"]) < (CROWD if crowd else 2):
                time.sleep(0.1)
            measured = coordinator.ask("sweep", scenario, "--design", "all")
    if measured.json()["solved"] != FLEETS:
        bench.faults.append(f"throughput: {measured.json()['solved']} fleets were solved, not {FLEETS}")
    return measured.seconds


def run(bench: Bench) -> str:
    crowd = crowd_program()
    dask = [bench.peer_python(), ROOT / "benches" / "peers" / "dask_tasks.py", DASK_TASKS]
    runs = [
        ("Dask, empty tasks in memory", 2, DASK_TASKS, bench.step("dask", lambda: measure(dask).json())),
        ("Fleetsweep", 2, FLEETS, bench.step("two workers", lambda: sweep_seconds(bench, None))),
        ("Fleetsweep", CROWD, FLEETS, bench.step("a crowd", lambda: sweep_seconds(bench, crowd))),
    ]
    peer = DASK_TASKS / runs[0][3]
    rows = [
        [
            name,
            f"{workers:,}",
            f"{tasks:,}",
            duration(seconds),
            f"{tasks / seconds:,.0f}",
            times(tasks / seconds / peer),
        ]
        for name, workers, tasks, seconds in runs
    ]
    return table(["scheduler", "workers", "tasks", "time", "tasks a second", "over Dask"], rows)
