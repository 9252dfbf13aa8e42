"""Fleets with known values, and how results compare with them."""

import csv
from pathlib import Path
from typing import Any

from .bench import NORWAY

Result = dict[str, Any]
"""One fleet's result, as the command line prints it."""

COVERAGES = {"range": "by range", "response": "by response time"}
"""The Norwegian scenarios' file stems, and what tables call them."""


def fleet_of(result: Result) -> str:
    return ",".join(str(count) for count in result["fleet"].values())


def best_known(path: Path) -> dict[str, float]:
    """Reads a table of counts and then `best`, leaving out fleets that have none."""
    with path.open(newline="") as file:
        _, *rows = csv.reader(file)
    return {",".join(row[:-1]): float(row[-1]) for row in rows if row[-1]}


def thesis_fleets() -> list[str]:
    return (NORWAY / "fleets-thesis.csv").read_text().split()[1:]


def amount(objective: float) -> str:
    return f"{objective:,.2f}".removesuffix(".00")
