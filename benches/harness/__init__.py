"""What the benchmark's parts are written with. It needs only the standard library."""

from .bench import NORWAY, ROOT, TARGET, Bench, Options, Paused, Skipped
from .measure import Measured, measure, median_run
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
    "median_run",
    "memory",
    "percent",
    "table",
    "times",
]
