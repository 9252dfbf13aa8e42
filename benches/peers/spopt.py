"""spopt's maximal covering model, which PuLP hands to HiGHS. It is built once for all fleets."""

import pulp
from spopt.locate import MCLP

from .highs import run
from .instance import Reals
from .trace import Trace, arguments


def main() -> None:
    instance, limit, fleets = arguments()
    reach = instance.reach(instance.types[0], instance.missions[0])
    required = instance.required if instance.required.any() else None
    model = MCLP.from_cost_matrix(instance.distances, instance.weights, reach, int(fleets[0]), required)
    # spopt adds the row that counts the facilities last.
    *_, count = model.problem.constraints.values()

    def score(values: Reals) -> float:
        chosen = [site for site, variable in enumerate(model.fac_vars) if values[variable.index] > 0.5]
        return float(instance.weights @ model.aij[:, chosen].any(axis=1))

    for fleet in fleets:
        count.changeRHS(int(fleet))
        solver = pulp.HiGHS(msg=False)
        solver.createAndConfigureSolver(model.problem)
        solver.buildSolverModel(model.problem)
        run(model.problem.solverModel, limit, Trace("spopt", "spopt", fleet), score, sign=-1)


if __name__ == "__main__":
    main()
