"""Keeps each part's figures between its two markers in docs/performance.md."""

import os
import platform
import re
from datetime import UTC, datetime
from pathlib import Path

from .bench import ROOT

PAGE = ROOT / "docs" / "performance.md"


def machine() -> str:
    cpuinfo = Path("/proc/cpuinfo")
    model = re.search(r"model name\s*: (.*)", cpuinfo.read_text()) if cpuinfo.exists() else None
    return f"{os.cpu_count()} cores of {model[1] if model else platform.machine()}"


def rewrite(part: str, section: str) -> None:
    opening, closing = f"<!-- bench:{part} -->", f"<!-- /bench:{part} -->"
    before, opened, rest = PAGE.read_text(encoding="utf-8").partition(opening)
    _, closed, after = rest.partition(closing)
    if not (opened and closed):
        raise SystemExit(f"{PAGE} has no place for {part}: add a heading, then {opening} and {closing}")
    source = f"Measured by `benches/run.py {part}` on {machine()}, {datetime.now(UTC):%Y-%m-%d}."
    PAGE.write_text(f"{before}{opening}\n{section.strip()}\n\n{source}\n{closing}{after}", encoding="utf-8")
