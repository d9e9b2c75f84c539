"""Plotly figures of results. They need no network, and are changed like any other figure."""

import plotly.graph_objects as go

from locinv.api.comparing import Comparison
from locinv.api.sweeping import Sweep
from locinv.charts import assignment, comparison, difference, sensitivity
from locinv.charts import convergence as convergence_chart
from locinv.charts.costs import cost_by_category
from locinv.charts.sweep import Curves
from locinv.model import InputError, Instance, Pricing, Result

__all__ = ["changes", "convergence", "costs", "network", "sites"]


def network(result: Result | Instance) -> go.Figure:
    """A map of the open DCs and whom they serve; for an instance, of its customers and sites.

    >>> import locinv
    >>> figure = locinv.plot.network(locinv.solve(locinv.sample("tiny")))
    >>> "Open DCs" in [trace.name for trace in figure.data]
    True
    """
    if isinstance(result, Instance):
        return assignment.assignment_map(result, None)
    return assignment.assignment_map(result.instance, _pricing(result))


def costs(outcome: Result | Comparison | Sweep) -> go.Figure:
    """Money a year: a result's by category, each scenario's, or a sweep's with its bound.

    >>> import locinv
    >>> round(sum(locinv.plot.costs(locinv.solve(locinv.sample("tiny"))).data[0].x))
    22780
    """
    if isinstance(outcome, Result):
        return cost_by_category(_pricing(outcome), units=outcome.instance.settings.units)
    if isinstance(outcome, Comparison):
        pricings = [(case.name, case.pricing) for case in outcome.cases]
        return comparison.stacked_costs(pricings, units=outcome.cases[0].instance.settings.units)
    if len(outcome.plan.axes) == 2:
        return sensitivity.heat_map(outcome.plan, outcome.points)
    return _curves(outcome).total_cost()


def sites(outcome: Comparison | Sweep) -> go.Figure:
    """Which DCs open, and how large, in each scenario or along a sweep of one parameter.

    >>> import locinv
    >>> figure = locinv.plot.sites(locinv.sweep(locinv.sample("tiny"), {"delay_penalty": [0, 3]}))
    """
    if isinstance(outcome, Comparison):
        return comparison.site_grid(outcome.cases)
    return _curves(outcome).open_dcs()


def changes(compared: Comparison, scenario: str) -> go.Figure:
    """A map of what opens, closes and moves from the baseline to the scenario of this name.

    >>> import locinv
    >>> closed = locinv.Scenario("No South", force_closed=["South"])
    >>> figure = locinv.plot.changes(locinv.compare(locinv.sample("tiny"), [closed]), "No South")
    """
    cases = {case.name: case for case in compared.cases}
    if scenario not in cases:
        raise InputError(f"No scenario {scenario!r} has a design. These do: {', '.join(cases)}.")
    return difference.difference_map(compared.cases[0], cases[scenario])


def convergence(result: Result) -> go.Figure:
    """The cost and the lower bound, in money a year, over the seconds of the solve.

    >>> import locinv
    >>> figure = locinv.plot.convergence(locinv.solve(locinv.sample("tiny")))
    """
    return convergence_chart.convergence({result.method: result.history})


def _pricing(result: Result) -> Pricing:
    if result.pricing is None:
        raise InputError(f"There is no design to draw. {result.summary()}")
    return result.pricing


def _curves(swept: Sweep) -> Curves:
    if len(swept.plan.axes) != 1:
        raise InputError(f"This figure cannot show a sweep of {len(swept.plan.axes)} parameters.")
    return Curves(swept.plan, swept.points)
