"""OR-Tools CP-SAT on the tidied model. It has no continuous variables, so levels are Booleans."""

import os

import numpy as np
from ortools.sat.python import cp_model

from .tidy import TidyModel
from .trace import Trace, arguments

PORTFOLIO = 8
"""With fewer workers, CP-SAT leaves out most of its strategies."""
UNBOUNDED = 2**40


class Listener(cp_model.CpSolverSolutionCallback):
    def __init__(self, model: TidyModel, trace: Trace) -> None:
        super().__init__()
        self._model, self._trace = model, trace

    def on_solution_callback(self) -> None:
        self._trace.note(self._model.score(np.array(self.response_proto.solution)))

    def on_bound(self, bound: float) -> None:
        self._trace.note(bound=bound)


def load(model: TidyModel) -> cp_model.CpModel:
    problem, matrix = cp_model.CpModel(), model.matrix
    variables = [problem.new_int_var(0, int(most), "") for most in model.most]
    limits = np.clip([model.lower, model.upper], -UNBOUNDED, UNBOUNDED).astype(int)
    for row, limit in enumerate(limits.T):
        terms = slice(*matrix.indptr[row : row + 2])
        linear = problem.proto.constraints.add().linear
        linear.vars.extend(matrix.indices[terms].tolist())
        linear.coeffs.extend(matrix.data[terms].astype(int).tolist())
        linear.domain.extend(limit.tolist())
    problem.maximize(cp_model.LinearExpr.weighted_sum(variables, model.objective.tolist()))
    return problem


def main() -> None:
    instance, limit, fleets = arguments()
    for fleet in fleets:
        model = TidyModel(instance, fleet)
        problem, solver = load(model), cp_model.CpSolver()
        solver.parameters.num_workers = max(PORTFOLIO, os.cpu_count() or 1)
        solver.parameters.max_time_in_seconds = limit
        listener = Listener(model, Trace("CP-SAT", "ortools", fleet))
        solver.best_bound_callback = listener.on_bound
        if solver.solve(problem, listener) in (cp_model.OPTIMAL, cp_model.FEASIBLE):
            listener.on_bound(solver.best_objective_bound)


if __name__ == "__main__":
    main()
