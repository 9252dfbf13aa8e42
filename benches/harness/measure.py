"""Times a whole command."""

import json
import os
import subprocess
import tempfile
import time
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import Any


@dataclass(frozen=True)
class Measured:
    seconds: float
    """From starting the process to its end."""
    peak_bytes: int
    """The peak resident memory of the process, or of its largest child."""
    output: str

    def json(self) -> Any:
        return json.loads(self.output)


def measure(command: Sequence[object]) -> Measured:
    """Runs the command to its end. If it fails, so does the benchmark."""
    words = [str(word) for word in command]
    with tempfile.TemporaryFile("w+") as output, tempfile.TemporaryFile("w+") as log:
        start = time.perf_counter()
        process = subprocess.Popen(words, stdin=subprocess.DEVNULL, stdout=output, stderr=log)
        _, status, usage = os.wait4(process.pid, 0)
        seconds = time.perf_counter() - start
        process.returncode = os.waitstatus_to_exitcode(status)
        output.seek(0)
        log.seek(0)
        if process.returncode != 0:
            raise SystemExit(f"{' '.join(words)} exited with {process.returncode}:\n{log.read()[-2000:]}")
        return Measured(seconds, usage.ru_maxrss * 1024, output.read())


def median_run(runs: Iterable[Measured]) -> Measured:
    ordered = sorted(runs, key=lambda run: run.seconds)
    return ordered[len(ordered) // 2]
