"""The explorer in Chromium: on the Norwegian frontier, and on 100,000 results."""

import csv
import json
import random
import shutil
import subprocess
from functools import partial
from pathlib import Path
from statistics import median
from typing import Any

from harness import NORWAY, ROOT, Bench, Skipped, duration, measure, table

QUICK = False

WEB = ROOT / "explorer" / "web"
RESULTS = 100_000
STATIONS = {"n1927", "n1419", "n490", "n272"}


def sweep_many(bench: Bench, store: Path) -> None:
    """Random Norwegian fleets, hardly searched and on a thinned sea, which keeps the sweep short."""
    with (NORWAY / "nodes.csv").open() as file:
        header, *nodes = csv.reader(file)
    with (bench.folder / "nodes.csv").open("w") as file:
        csv.writer(file).writerows(
            [header, *(node for at, node in enumerate(nodes) if at % 40 == 0 or node[0] in STATIONS)]
        )
    shutil.copy(NORWAY / "response.toml", bench.folder)

    rng = random.Random(1)
    fleets: set[tuple[int, ...]] = set()
    while len(fleets) < RESULTS:
        most = rng.randint(1, 12)
        fleets.add(tuple(rng.randint(0, most) for _ in range(8)))
    with (bench.folder / "fleets.csv").open("w") as file:
        csv.writer(file).writerows([[f"type-{number}" for number in range(1, 9)], *sorted(fleets)])
    options = ["--fleets", bench.folder / "fleets.csv", "--time-limit", "0.00001", "--store", store]
    measure([bench.binary, "sweep", bench.folder / "response.toml", *options])


def time_page(url: str) -> Any:
    return json.loads(measure([WEB / "node_modules" / ".bin" / "tsx", WEB / "tools" / "measure.ts", url]).output)


def time_live(bench: Bench, store: Path) -> Any:
    command = [str(bench.binary), "serve", "--store", str(store), "--listen", "127.0.0.1:0"]
    with subprocess.Popen(command, stderr=subprocess.PIPE, text=True) as server:
        try:
            assert server.stderr
            return time_page(next(word for word in server.stderr.readline().split() if word.startswith("http")))
        finally:
            server.terminate()


def row(name: str, times: Any, size: str) -> list[str]:
    figures = [times["draw"], median(times["clicks"]), max(times["clicks"]), times["sort"]]
    return [name, *(duration(milliseconds / 1000) for milliseconds in figures), size]


def run(bench: Bench) -> str:
    if not (WEB / "node_modules").exists():
        raise Skipped("run `npm ci` in explorer/web, and install Chromium")
    norway, many = bench.folder / "norway", bench.folder / "many"
    # A finished sweep solves nothing when it is run again.
    bench.step("sweep Norway", lambda: measure([bench.binary, "sweep", "norway", "--store", norway]).seconds)
    bench.step("sweep many", lambda: sweep_many(bench, many))
    rows = []
    for name, store in [("Norway", norway), (f"{RESULTS:,} results", many)]:
        report = store.with_suffix(".html")
        measure([bench.binary, "report", "--store", store, "-o", report])
        live = bench.step(f"{name}, live", partial(time_live, bench, store))
        from_file = bench.step(f"{name}, report", partial(time_page, report.as_uri()))
        rows += [
            row(f"{name}, live", live, ""),
            row(f"{name}, report", from_file, f"{report.stat().st_size / 1e6:.1f} MB"),
        ]
    return table(["page", "drawn", "click, median", "click, slowest", "first sort", "file"], rows)
