"""Prints a peer's progress as it happens, so that nothing is lost if it has to be killed."""

import json
import math
import sys
import threading
import time
from importlib.metadata import version
from pathlib import Path

from .instance import Instance

_LAUNCHED = time.perf_counter()


def arguments() -> tuple[Instance, float, list[str]]:
    """The scenario, the seconds a fleet, and the fleets."""
    scenario, limit, *fleets = sys.argv[1:]
    return Instance(Path(scenario)), float(limit), fleets


class Trace:
    """Starts the clock: make it when the model is built, just before solving."""

    def __init__(self, name: str, package: str, fleet: str) -> None:
        self._fleet, self._best = fleet, (0.0, math.inf)
        self._lock = threading.Lock()
        self._print({"peer": f"{name} {version(package)}", "build_seconds": time.perf_counter() - _LAUNCHED})
        self._start = time.perf_counter()

    def note(self, objective: float = 0, bound: float = math.inf) -> None:
        with self._lock:
            best = max(self._best[0], objective), min(self._best[1], bound)
            if best != self._best:
                self._best = best
                self._print([time.perf_counter() - self._start, *best])

    def _print(self, message: object) -> None:
        print(json.dumps([self._fleet, message]), flush=True)
