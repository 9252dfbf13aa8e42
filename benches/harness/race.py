"""Runs a peer, and reads from its trace when it caught up with one of our results."""

import json
import math
import subprocess
import threading
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from .bench import ROOT, Bench
from .results import Result, amount
from .text import duration, percent

GRACE_SECONDS = 2
"""How far a peer may overrun its limit before it is killed."""
TOLERANCE = 1e-6


@dataclass(frozen=True)
class Trace:
    """What a peer knew of one fleet, and when. Its clock starts once its model is built."""

    peer: str
    limit: float
    build_seconds: float
    events: list[list[float]]
    """Seconds, best objective and bound, whenever one of them improved within the limit."""

    def to_objective(self, ours: Result) -> float | None:
        wanted = ours["objective"] * (1 - TOLERANCE)
        return next((at for at, objective, _ in self.events if objective >= wanted), None)

    def to_gap(self, ours: Result) -> float | None:
        wanted = 1 + max(ours["gap"], TOLERANCE)
        return next((at for at, objective, bound in self.events if 0 < bound <= objective * wanted), None)

    def show(self, seconds: float | None) -> str:
        return f"more than {self.limit:g} s" if seconds is None else duration(seconds)

    def objective(self) -> float:
        return self.events[-1][1] if self.events else 0

    def ending(self) -> str:
        if self.objective() <= 0:
            return "nothing"
        _, objective, bound = self.events[-1]
        gap = bound / objective - 1
        state = "proven" if gap <= TOLERANCE else f"gap {percent(gap, 1)}" if math.isfinite(gap) else "no bound"
        return f"{amount(objective)}, {state}"


def run_peer(bench: Bench, peer: str, scenario: Path, fleets: list[str], limit: float) -> dict[str, Trace]:
    """Lets a peer solve some fleets in one process."""

    def run() -> dict[str, Any]:
        command = [str(bench.peer_python()), "-m", f"peers.{peer}", str(scenario), str(limit), *fleets]
        return _listen(command, limit)

    heard = bench.step(f"{peer} on {scenario.parent.name}/{scenario.name} {' '.join(fleets)}", run)
    return {fleet: Trace(limit=limit, **heard[fleet]) for fleet in fleets}


def race(bench: Bench, peer: str, scenario: Path, ours: dict[str, Result], limit: float) -> dict[str, Trace]:
    """Runs a peer on coverage, and checks its figures and ours against each other."""
    traces = run_peer(bench, peer, scenario, list(ours), limit)
    for fleet, trace in traces.items():
        if trace.objective() > ours[fleet]["bound"] * (1 + TOLERANCE):
            bench.faults.append(f"{scenario}, fleet {fleet}: {peer} beats our bound with {trace.objective()}")
        if trace.events and trace.events[-1][2] < ours[fleet]["objective"] * (1 - 10 * TOLERANCE):
            bench.faults.append(f"{scenario}, fleet {fleet}: our objective beats {peer}'s bound")
    return traces


def _listen(command: list[str], limit: float) -> dict[str, Any]:
    """Collects the lines that `peers.trace` prints, and kills a peer that overruns on its last fleet."""
    heard: dict[str, Any] = {}
    with subprocess.Popen(command, cwd=ROOT / "benches", stdout=subprocess.PIPE, text=True) as process:
        overrun = threading.Timer(limit + GRACE_SECONDS, process.kill)
        for line in process.stdout or []:
            fleet, message = json.loads(line)
            if fleet not in heard:
                heard[fleet] = message | {"events": []}
                if fleet == command[-1]:
                    overrun.start()
            elif message[0] <= limit:
                heard[fleet]["events"].append(message)
        process.wait()
        overran = overrun.finished.wait(0.1)
        overrun.cancel()
    if process.returncode != 0 and not overran:
        raise SystemExit(f"{' '.join(command)} exited with {process.returncode}")
    return heard
