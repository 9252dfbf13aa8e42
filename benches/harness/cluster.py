"""A coordinator and its workers, on a scenario that costs the solver next to nothing."""

import os
import secrets
import subprocess
import time
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from pathlib import Path
from typing import Self

from .measure import Measured, measure


def pond(folder: Path, fleets: int) -> Path:
    """One node and six types. The last type's range of counts sets the size, about the same mean."""
    span = fleets // 100_000
    least = 5 - (span + 1) // 2
    counts = [(0, 9)] * 5 + [(least, least + span - 1)]
    types = [
        f'[[vessel]]\nname = "t{at}"\nrange = 1\nmin = {low}\nmax = {high}\n' for at, (low, high) in enumerate(counts)
    ]
    (folder / "pond.csv").write_text("x,y\n0,0\n")
    scenario = folder / "pond.toml"
    scenario.write_text('distance = { metric = "euclidean" }\ndemand = { file = "pond.csv" }\n' + "".join(types))
    return scenario


@contextmanager
def running(commands: Sequence[Sequence[object]], environment: Mapping[str, str]) -> Iterator[None]:
    """Keeps the commands running in the background."""
    quiet = subprocess.DEVNULL
    processes = [
        subprocess.Popen([str(word) for word in command], env=environment, stdout=quiet, stderr=quiet)
        for command in commands
    ]
    try:
        yield
    finally:
        for process in processes:
            process.kill()
            process.wait()


class Coordinator:
    """`fleetsweep coordinator` on loopback, with tokens."""

    def __init__(self, binary: Path, store: Path) -> None:
        self._binary, self._keys, log = binary, store.with_suffix(".keys"), store.with_suffix(".log")
        tokens = {"FLEETSWEEP_TOKEN": secrets.token_hex(), "FLEETSWEEP_WORKER_TOKEN": secrets.token_hex()}
        self._keys.mkdir(exist_ok=True)
        (self._keys / "admin.token").write_text(tokens["FLEETSWEEP_TOKEN"])
        self.environment = os.environ | tokens
        with log.open("w") as stderr:
            command = [str(binary), "coordinator", "--quiet", "--listen", "127.0.0.1:0", "--store", str(store)]
            self._process = subprocess.Popen(command, env=self.environment, stderr=stderr)
        while not log.read_text().endswith("\n"):
            time.sleep(0.005)
        if "listening on" not in log.read_text():
            raise SystemExit(log.read_text())
        self.url = log.read_text().split()[2]

    def ask(self, *command: object, format: str = "json") -> Measured:
        return measure([self._binary, *command, "--connect", self.url, "--credentials", self._keys, "--format", format])

    def kill(self) -> None:
        self._process.kill()

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self._process.terminate()
        self._process.wait()
