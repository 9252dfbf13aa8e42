#!/usr/bin/env python3
"""Measures Fleetsweep, and rewrites the measured parts' sections of docs/performance.md."""

import argparse
import importlib
import os
import pkgutil
import shutil
import subprocess
import sys
from pathlib import Path
from types import ModuleType

import parts
from harness import ROOT, TARGET, Bench, Options, Paused, Skipped, document

PAUSED = 75  # EX_TEMPFAIL: try again


def all_parts() -> dict[str, ModuleType]:
    names = [module.name for module in pkgutil.iter_modules(parts.__path__)]
    return {name: importlib.import_module(f"parts.{name}") for name in names}


def parse(known: dict[str, ModuleType]) -> argparse.Namespace:
    listing = "".join(f"\n  {name:10} {str(part.__doc__).splitlines()[0]}" for name, part in known.items())
    parser = argparse.ArgumentParser(
        description=__doc__, epilog=f"parts:{listing}", formatter_class=argparse.RawDescriptionHelpFormatter
    )
    add = parser.add_argument
    add("parts", nargs="*", metavar="PART", help="what to measure (default: everything)")
    add("--quick", action="store_true", help="to tune by: short runs, no peers, no checker, nothing written")
    add("--peer-limit", type=float, default=60, metavar="S", help="seconds a peer and fleet (default: 60)")
    add("--binary", type=Path, help="measure this binary (default: build a release)")
    add("--no-check", action="store_true", help="skip the independent checker, and so write nothing")
    add("--resume", action="store_true", help="reuse what the last run of the same binary measured")
    add("--slice", type=float, metavar="S", help=f"start nothing after S seconds, and exit with {PAUSED}")
    args = parser.parse_args()
    if unknown := [name for name in args.parts if name not in known]:
        parser.error(f"no part is called {unknown[0]}; choose from {', '.join(known)}")
    return args


def release_binary() -> Path:
    subprocess.run(["cargo", "build", "--release", "--locked"], cwd=ROOT, check=True)
    return TARGET / "release" / "fleetsweep"


def main() -> int:
    known = all_parts()
    args = parse(known)
    reference = Path(os.environ.get("FLEETSWEEP_REFERENCE", ROOT.parent / "shared"))
    options = Options(
        binary=(args.binary or release_binary()).resolve(),
        quick=args.quick,
        check=not (args.quick or args.no_check),
        peer_limit=args.peer_limit,
        reference=reference.resolve() if (reference / "check.py").exists() else None,
        slice_seconds=args.slice,
    )
    faults = []
    for name in args.parts or [name for name, part in known.items() if part.QUICK or not args.quick]:
        folder = TARGET / "bench" / name
        if not args.resume:
            shutil.rmtree(folder, ignore_errors=True)
        bench = Bench(options, folder)
        try:
            section = known[name].run(bench)
        except Skipped as why:
            print(f"{name}: skipped, since {why}", file=sys.stderr)
            continue
        except Paused:
            print(f"{name}: paused; go on with --resume", file=sys.stderr)
            return PAUSED
        print(f"## {name}\n\n{section}\n", flush=True)
        faults += bench.faults
        if options.check and not bench.faults:
            document.rewrite(name, section)
    for fault in faults:
        print(f"wrong result: {fault}", file=sys.stderr)
    return 1 if faults else 0


if __name__ == "__main__":
    sys.exit(main())
