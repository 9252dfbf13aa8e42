"""The benchmark's parts, one module each.

A part has a docstring, `QUICK` (whether `--quick` runs it unasked), and `run(bench) -> str`, which
returns the Markdown for its section of docs/performance.md.
"""
