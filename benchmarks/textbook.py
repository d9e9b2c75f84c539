"""The rival where stock costs nothing: the textbook facility-location MIP, on HiGHS and on SCIP."""

import math
import tempfile
from pathlib import Path

import highspy
import numpy as np

from locinv import Instance
from locinv.solvers.problem import problem_of


def on_highs(instance: Instance, seconds: float) -> tuple[float, float]:
    """The cost found (infinite without a design) and the bound. Building is not timed."""
    highs = _model(instance)
    highs.setOptionValue("time_limit", float(seconds))
    highs.run()
    return highs.getInfo().objective_function_value, highs.getInfo().mip_dual_bound


def on_scip(instance: Instance, seconds: float) -> tuple[float, float]:
    from pyscipopt import Model

    model = Model()
    model.hideOutput()
    with tempfile.TemporaryDirectory() as folder:
        _model(instance).writeModel(path := str(Path(folder) / "model.mps"))
        model.readProblem(path)
    model.setParam("limits/time", seconds)
    model.setParam("limits/gap", 1e-4)
    model.optimize()
    return model.getObjVal() if model.getNSols() else math.inf, model.getDualbound()


def _model(instance: Instance) -> highspy.Highs:
    """A binary for each lane, and after those for each DC at its one level."""
    problem, highs = problem_of(instance), highspy.Highs()
    highs.silent()
    customer, dc = np.nonzero(np.isfinite(problem.lanes.cost))
    cost = np.append(problem.lanes.cost[customer, dc], problem.fixed_cost[:, 0])
    columns = np.arange(len(cost), dtype=np.int32)
    highs.addVars(len(cost), np.zeros(len(cost)), np.ones(len(cost)))
    highs.changeColsCost(len(cost), columns, cost)
    highs.changeColsIntegrality(len(cost), columns, np.ones(len(cost), dtype=np.uint8))

    def row(low: float, high: float, among: object, factors: object) -> None:
        used = np.asarray(among, dtype=np.int32)
        highs.addRow(low, high, len(used), used, np.asarray(factors, dtype=np.float64))

    for k in range(problem.shape[0]):
        row(1, 1, own := np.flatnonzero(customer == k), np.ones(len(own)))
    for j, opens in enumerate(columns[len(dc) :]):
        own = np.flatnonzero(dc == j)
        row(-math.inf, 0, [*own, opens], [*problem.demand[customer[own]], -problem.capacity[j, 0]])
        for lane in own:
            row(-math.inf, 0, [lane, opens], [1, -1])
    row(problem.demand.sum(), math.inf, columns[len(dc) :], problem.capacity[:, 0])
    return highs
