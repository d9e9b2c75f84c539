"""Pyomo's HiGHS interface, with the callbacks that live bounds and Stop need.

This file alone reaches into Pyomo's private parts. It also avoids Pyomo's capture of the process's
file descriptors, which is unsafe beside other threads.
"""

import math
from collections.abc import Callable, Iterable
from typing import Any, NamedTuple

import highspy
import numpy as np
from pyomo.contrib.solver.solvers.highs import Highs

from locinv.model.arrays import Floats, Ints


class Listener(NamedTuple):
    on_bound: Callable[[float], None]
    on_solution: Callable[[Floats], None]  # the value of each column
    should_stop: Callable[[], bool]


class Mip:
    def __init__(self, model: Any) -> None:
        self._highs = highspy.Highs()
        self._set(output_flag=False, threads=1, mip_abs_gap=0.0)
        # Its time goes further on plain nodes than on restarts and strong branching.
        self._set(mip_allow_restart=False, mip_pscost_minreliable=1)
        interface = Highs()
        interface._model, interface._solver_model = model, self._highs
        interface.add_block(model)
        self._column = interface._pyomo_var_to_solver_var_map

    def columns(self, variables: Iterable[Any]) -> Ints:
        return np.array([self._column[id(variable)] for variable in variables], dtype=np.int64)

    def start_from(self, values: Iterable[tuple[Any, float]]) -> None:
        """Give the integer variables' values. HiGHS works out the others."""
        variables, start = zip(*values, strict=True)
        columns = self.columns(variables).astype(np.int32)
        self._highs.setSolution(len(columns), columns, np.array(start, dtype=np.float64))
        # Its own heuristics seldom beat a start from ours.
        self._set(mip_heuristic_effort=0.0)
        for name in ("rins", "rens", "root_reduced_cost", "feasibility_jump"):
            self._set(**{f"mip_heuristic_run_{name}": False})

    def solve(self, listener: Listener, *, seconds: float, gap: float) -> bool:
        """Returns whether HiGHS finished. An infeasible model is reported as an infinite bound."""
        highs = self._highs

        def on_interrupt(event: Any) -> None:
            if math.isfinite(event.data_out.mip_dual_bound):
                listener.on_bound(event.data_out.mip_dual_bound)
            event.interrupt(listener.should_stop())

        highs.cbMipInterrupt.subscribe(on_interrupt)
        highs.cbMipImprovingSolution.subscribe(
            lambda event: listener.on_solution(np.array(event.data_out.mip_solution))
        )
        self._set(time_limit=max(seconds, 0.0), mip_rel_gap=gap)
        highs.run()

        status, statuses = highs.getModelStatus(), highspy.HighsModelStatus
        if status == statuses.kInfeasible:
            listener.on_bound(math.inf)
        elif status in (statuses.kOptimal, statuses.kTimeLimit, statuses.kInterrupt):
            if highs.getSolution().value_valid:
                listener.on_solution(np.array(highs.getSolution().col_value))
            if math.isfinite(bound := highs.getInfo().mip_dual_bound):
                listener.on_bound(bound)
        else:
            raise MipError(highs.modelStatusToString(status))
        return status in (statuses.kOptimal, statuses.kInfeasible)

    def _set(self, **options: float) -> None:
        for name, value in options.items():
            self._highs.setOptionValue(name, value)


class MipError(RuntimeError):
    """HiGHS ended without an answer."""
