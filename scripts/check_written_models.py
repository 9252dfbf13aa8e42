"""Checks that HiGHS reads both formats of `solve --write-model`, and finds the optimum that we prove.

python scripts/check_written_models.py FLEETSWEEP
"""

import json
import math
import subprocess
import sys
import tempfile
from pathlib import Path

import highspy

SCENARIO = Path(__file__).parent / "every-feature" / "scenario.toml"
FLEETS = ["2,2,2", "1,1,1", "5,0,0", "0,3,4", "4,4,4", "1,1,0", "0,0,0"]
"""The last two are too small for the stations."""


def solve(fleetsweep: str, fleet: str, *flags: str) -> str:
    command = [fleetsweep, "--quiet", "solve", str(SCENARIO), "--fleet", fleet, *flags]
    return subprocess.run(command, check=True, stdout=subprocess.PIPE, text=True).stdout


def our_optimum(fleetsweep: str, fleet: str, solver: str) -> float:
    result = json.loads(solve(fleetsweep, fleet, "--solver", solver, "--gap", "0", "--format", "json"))
    assert result["status"] in ("optimal", "infeasible"), result
    return float(result["objective"]) if result["status"] == "optimal" else -math.inf


def highs_optimum(fleetsweep: str, fleet: str, model: Path) -> float:
    solve(fleetsweep, fleet, "--write-model", str(model))
    highs = highspy.Highs()
    highs.setOptionValue("output_flag", False)
    highs.setOptionValue("mip_rel_gap", 0.0)
    assert highs.readModel(str(model)) == highspy.HighsStatus.kOk, f"HiGHS cannot read {model.name} cleanly"
    highs.run()
    if highs.getModelStatus() == highspy.HighsModelStatus.kInfeasible:
        return -math.inf
    assert highs.getModelStatus() == highspy.HighsModelStatus.kOptimal
    return highs.getObjectiveValue()


def main(fleetsweep: str) -> None:
    with tempfile.TemporaryDirectory() as folder:
        for fleet in FLEETS:
            optima = {solver: our_optimum(fleetsweep, fleet, solver) for solver in ("fast", "milp")}
            optima |= {name: highs_optimum(fleetsweep, fleet, Path(folder, name)) for name in ("model.mps", "model.lp")}
            assert all(math.isclose(value, optima["fast"], rel_tol=1e-6) for value in optima.values()), (fleet, optima)
            print(f"ok: fleet {fleet} has the optimum {optima['fast']} in {', '.join(optima)}")


if __name__ == "__main__":
    main(sys.argv[1])
