"""Has the independent checker, which does not know `cover`, check its result as coverage of all demand.

python scripts/check_cover.py CHECK.py SCENARIO RESULT    (- for standard input)
"""

import json
import math
import runpy
import sys
from pathlib import Path


def main(checker_path: str, scenario_path: str, result_path: str) -> int:
    checker = runpy.run_path(checker_path)
    result = json.loads(sys.stdin.read() if result_path == "-" else Path(result_path).read_text(encoding="utf-8"))
    scenario = checker["Scenario"](Path(scenario_path))
    # Each node and mission with a weight then earns exactly 1, so that no hole is too small to show.
    scenario.objective, scenario.sense, scenario.reward = "coverage", 1, {}
    scenario.missions = [mission | {"weight": 1} for mission in scenario.missions if mission.get("weight", 1) > 0]
    columns = [mission.get("demand", "weight") for mission in scenario.missions]
    for node in scenario.demand:
        node.update({column: int(float(node.get(column, 1)) > 0) for column in columns})
    demand = sum(node[column] for node in scenario.demand for column in columns)

    faults = checker["faults_of"](scenario, result | {"objective": demand, "bound": demand}, None)
    if not (math.isclose(result["objective"], result["cost"]) and result["bound"] <= result["objective"]):
        faults.append(f"cost {result['cost']}, objective {result['objective']} and bound {result['bound']} disagree")
    for name, count in result["fleet"].items():
        if not scenario.vessels[name].get("min", 0) <= count <= scenario.vessels[name].get("max", 12):
            faults.append(f"{count} of {name} is outside the design space")
    print(*faults, json.dumps({"demand": demand, "faults": len(faults)}), sep="\n")
    return 1 if faults else 0


if __name__ == "__main__":
    sys.exit(main(*sys.argv[1:]))
