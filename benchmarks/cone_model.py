"""The rival: the model as a mixed-integer cone program, solved by SCIP.

With binary Y, √(Σ μY) is the norm √(Σ μY²), which is convex. Under the storage rule the ordering
cost w = K·D/Q is the rotated cone K·Σ μY² ≤ w·Q.
"""

import time

import numpy as np
from pyscipopt import Model, quicksum

from locinv import Design, Instance, price
from locinv.solvers.problem import problem_of


def solve_with_scip(instance: Instance, seconds: float) -> tuple[float, float]:
    """The cost of SCIP's design by our pricing (infinite without one), and its lower bound."""
    started, problem, model = time.perf_counter(), problem_of(instance), Model()
    customers, dcs = problem.shape
    lanes = [tuple(lane) for lane in np.argwhere(np.isfinite(problem.lanes.cost)).tolist()]
    serves = {lane: model.addVar(vtype="B", obj=problem.lanes.cost[lane]) for lane in lanes}
    opens = {
        (j, n): model.addVar(vtype="B", obj=problem.fixed_cost[j, n])
        for j in range(dcs)
        for n in range(problem.option_count[j])
    }
    for k in range(customers):
        model.addCons(quicksum(serves.get((k, j), 0) for j in range(dcs)) == 1)

    for j in range(dcs):
        own = {k: serves[k, j] for k in range(customers) if (k, j) in serves}
        levels = range(problem.option_count[j])
        is_open = quicksum(opens[j, n] for n in levels)
        capacity = quicksum(problem.capacity[j, n] * opens[j, n] for n in levels)
        model.addCons(is_open <= 1)
        for y in own.values():
            model.addCons(y <= is_open)

        h, per_order, factor = (
            float(problem.options[j, 0][term])
            for term in ("holding_cost", "cost_per_order", "safety_factor")
        )
        demand = quicksum(problem.demand[k] * y * y for k, y in own.items())
        deviation = model.addVar(obj=h * factor)
        model.addCons(quicksum(problem.variance[k] * y * y for k, y in own.items()) <= deviation**2)
        if problem.storage:
            quantity, ordering = model.addVar(obj=h / 2), model.addVar(obj=1)
            model.addCons(per_order * demand <= ordering * quantity)
            model.addCons(quantity + factor * deviation <= capacity)
        else:
            model.addCons(demand <= model.addVar(obj=(2 * per_order * h) ** 0.5) ** 2)
            model.addCons(quicksum(problem.demand[k] * y for k, y in own.items()) <= capacity)

    model.hideOutput()
    # On the rotated cones, SCIP corrupts its own memory unless its NLP solver is off.
    model.setParam("nlp/disable", problem.storage)
    model.setParam("limits/time", max(seconds - (time.perf_counter() - started), 0))
    model.setParam("limits/gap", 1e-4)
    model.optimizeNogil()
    if model.getNSols() == 0:
        return np.inf, model.getDualbound()
    ids, names = instance.dcs.ids, instance.levels.name
    design = Design(
        {
            instance.customers.ids[k]: ids[j]
            for (k, j), y in serves.items()
            if model.getVal(y) > 0.5
        },
        {
            ids[j]: names[problem.options["level_row"][j, n]]
            for (j, n), u in opens.items()
            if model.getVal(u) > 0.5
        },
    )
    return price(instance, design).total_cost, model.getDualbound()
