"""Figures and tables as Markdown."""

import math
from collections.abc import Iterable, Sequence


def _digits(value: float, significant: int = 3) -> str:
    places = significant - 1 - math.floor(math.log10(abs(value))) if value else 0
    return f"{round(value, places):,.{max(places, 0)}f}"


def duration(seconds: float) -> str:
    return f"{_digits(seconds * 1000)} ms" if seconds < 1 else f"{_digits(seconds)} s"


def memory(size: float) -> str:
    return f"{size / 2**20:,.0f} MiB"


def percent(share: float, places: int = 2) -> str:
    return f"{share:.{places}%}"


def times(ratio: float) -> str:
    return f"{_digits(ratio)}×"


def table(header: Sequence[str], rows: Iterable[Sequence[object]]) -> str:
    lines = [header, ["---"] * len(header), *rows]
    return "\n".join(f"| {' | '.join(map(str, line))} |" for line in lines)
