"""A Pyomo model as the arrays that HiGHS takes."""

import math
from collections.abc import Callable, Iterable
from typing import Any

import numpy as np
import pyomo.environ as pyo
from pyomo.repn import generate_standard_repn

from locinv.model.arrays import Ints

ROW_WISE, MINIMISE = 2, 1  # HiGHS's codes


class Matrix:
    def __init__(self, model: Any, checkpoint: Callable[[], None]) -> None:
        """`checkpoint` is called between rows, and may raise to abandon the work."""
        variables = list(model.component_data_objects(pyo.Var))
        self._column = {id(variable): i for i, variable in enumerate(variables)}
        first, columns, factors, limits = [], [], [], []  # type: ignore[var-annotated]
        for row in model.component_data_objects(pyo.Constraint):
            if len(first) % 256 == 0:
                checkpoint()
            terms = generate_standard_repn(row.body, quadratic=False)
            first.append(len(columns))
            columns += [self._column[id(variable)] for variable in terms.linear_vars]
            factors += terms.linear_coefs
            limits.append([limit - terms.constant for limit in _range(row.lb, row.ub)])

        objective = generate_standard_repn(model.cost.expr, quadratic=False)
        cost = np.zeros(len(variables))
        cost[self.columns(objective.linear_vars)] = objective.linear_coefs
        bounds = [_range(*variable.bounds) for variable in variables]
        # The arguments of Highs.passModel.
        self.arrays = (
            *(len(variables), len(first), len(columns), ROW_WISE, MINIMISE),
            float(objective.constant),
            cost,
            *np.array(bounds, dtype=np.float64).T.copy(),
            *np.array(limits, dtype=np.float64).T.copy(),
            np.array(first, dtype=np.int32),
            np.array(columns, dtype=np.int32),
            np.array(factors, dtype=np.float64),
            np.array([variable.is_integer() for variable in variables], dtype=np.int32),
        )

    def columns(self, variables: Iterable[Any]) -> Ints:
        return np.array([self._column[id(variable)] for variable in variables], dtype=np.int64)


def _range(low: float | None, high: float | None) -> tuple[float, float]:
    return -math.inf if low is None else low, math.inf if high is None else high
