"""What the benchmark's parts are written with. It needs only the standard library."""

from .bench import NORWAY, ROOT, TARGET, Bench, Options, Paused, Skipped
from .measure import Measured, measure
from .text import duration, memory, percent, table, times

__all__ = [
    "NORWAY",
    "ROOT",
    "TARGET",
    "Bench",
    "Measured",
    "Options",
    "Paused",
    "Skipped",
    "duration",
    "measure",
    "memory",
    "percent",
    "table",
    "times",
]
