"""spopt's model, built in seconds where spopt takes minutes over the zero terms that PuLP drops again.

For races in which building is not timed.
"""

from typing import Any

import numpy as np
import pulp
from spopt.locate.base import FacilityModelBuilder

from .spopt import main


def add_coverage_rows(model: Any, *_ranges: range) -> None:
    for covered, covers in zip(model.cli_vars, model.aij, strict=True):
        model.problem += pulp.lpSum(model.fac_vars[site] for site in np.flatnonzero(covers)) >= covered


if __name__ == "__main__":
    FacilityModelBuilder.add_maximal_coverage_constraint = add_coverage_rows
    main()
