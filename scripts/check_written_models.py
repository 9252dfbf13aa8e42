"""Checks that HiGHS reads both formats of `solve --write-model`, and finds the optima that we prove.

python scripts/check_written_models.py FLEETSWEEP
"""

import itertools
import json
import math
import re
import shutil
import subprocess
import sys
import tempfile
import tomllib
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import highspy

SOURCE = Path(__file__).parent / "every-feature"
FLEETS = ["2,2,2", "1,1,1", "5,0,0", "0,3,4", "4,4,4", "1,3,0", "1,1,0", "0,0,0"]
"""The last three cannot man the stations. With no cutter, some demand cannot be served."""


@dataclass(frozen=True)
class Scenario:
    fleetsweep: str
    path: Path

    def run(self, command: str, *flags: str) -> str:
        words = [self.fleetsweep, "--quiet", command, str(self.path), *flags]
        return subprocess.run(words, check=True, stdout=subprocess.PIPE, text=True).stdout

    def prove(self, command: str, *flags: str) -> Any:
        result = json.loads(self.run(command, *flags, "--gap", "0", "--format", "json"))
        assert result["status"] in ("optimal", "infeasible"), result
        return result

    def our_optimum(self, fleet: str, solver: str) -> float:
        """-1 if there is none."""
        result = self.prove("solve", "--fleet", fleet, "--solver", solver)
        return float(result["objective"]) if result["status"] == "optimal" else -1

    def highs_optimum(self, fleet: str, ending: str) -> float:
        """-1 if there is none."""
        model = self.path.with_suffix(ending)
        self.run("solve", "--fleet", fleet, "--write-model", str(model))
        highs = highspy.Highs()
        highs.setOptionValue("output_flag", False)
        highs.setOptionValue("mip_rel_gap", 0.0)
        assert highs.readModel(str(model)) == highspy.HighsStatus.kOk, f"HiGHS cannot read {model.name} cleanly"
        highs.run()
        if highs.getModelStatus() == highspy.HighsModelStatus.kInfeasible:
            return -1
        assert highs.getModelStatus() == highspy.HighsModelStatus.kOptimal
        return highs.getObjectiveValue()


def check_fleets(scenario: Scenario) -> None:
    for fleet in FLEETS:
        optima = {solver: scenario.our_optimum(fleet, solver) for solver in ("fast", "milp")}
        optima |= {ending: scenario.highs_optimum(fleet, ending) for ending in (".mps", ".lp")}
        case = f"{scenario.path.stem}, fleet {fleet}"
        assert all(math.isclose(value, optima["fast"], rel_tol=1e-6) for value in optima.values()), (case, optima)
        print(f"ok: {case} has {'no optimum' if optima['fast'] < 0 else optima['fast']} in {', '.join(optima)}")


def check_cover(scenario: Scenario) -> None:
    """With no decay, HiGHS earns all demand with the fleet that `cover` finds, and with no cheaper one."""
    result = scenario.prove("cover")
    assert result["status"] == "optimal", result
    types = tomllib.loads(scenario.path.read_text(encoding="utf-8"))["vessel"]
    ours = ",".join(str(count) for count in result["fleet"].values())
    everything = scenario.highs_optimum(ours, ".lp")
    for counts in itertools.product(*(range(vessel["max"] + 1) for vessel in types)):
        cost = sum(count * vessel["cost"] for count, vessel in zip(counts, types, strict=True))
        earned = scenario.highs_optimum(",".join(map(str, counts)), ".lp")
        assert earned < everything + (-1e-4 if cost < result["cost"] - 1e-9 else 1e-4), (counts, earned, result)
    print(f"ok: fleet {ours} is the cheapest full cover, at {result['cost']}")


def main(fleetsweep: str) -> None:
    coverage = (SOURCE / "scenario.toml").read_text(encoding="utf-8")
    plain = re.sub(r"\[reward\]\n(.+\n)+", "", coverage)
    with tempfile.TemporaryDirectory() as folder:
        shutil.copytree(SOURCE, folder, dirs_exist_ok=True)

        def variant(name: str, text: str) -> Scenario:
            path = Path(folder, f"{name}.toml")
            path.write_text(text, encoding="utf-8")
            return Scenario(fleetsweep, path)

        check_fleets(variant("coverage", coverage))
        check_fleets(variant("fade", coverage.replace("[reward]\n", "[reward]\nfade = 1.5\n")))
        for objective in ("median", "center"):
            check_fleets(variant(objective, f'objective = "{objective}"\n{plain}'))
        check_cover(variant("cover", plain))


if __name__ == "__main__":
    main(sys.argv[1])
