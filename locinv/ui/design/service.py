"""Demand by days and by distance, and what the service targets cost."""

from functools import partial

import plotly.graph_objects as go
import streamlit as st

from locinv.analysis.comparison import Case
from locinv.analysis.targets import (
    Measure,
    coverage,
    proven_range,
    share_reached,
    target_cost,
    target_cost_sentence,
    without_targets,
)
from locinv.charts.coverage import coverage_chart
from locinv.model import Instance, Result
from locinv.model.targets import share_in_words
from locinv.ui import layout, reference, session
from locinv.ui.figures import show_when_changed
from locinv.ui.whatifs.solving import solve_once, watch_solving

_TITLES: dict[Measure, str] = {"days": "Demand by days", "km": "Demand by distance"}
_SOLVE = "without-targets"


def has_service(instance: Instance) -> bool:
    """Whether the lanes have lengths or times to show."""
    timed = instance.lanes is not None and instance.lanes.transit_days is not None
    return timed or instance.has_distances


def service_panel(result: Result) -> None:
    """For a finished result with a design."""
    case = Case.solved(session.scenario(), result)
    others = {"Today": reference.todays_case(case.instance)}
    if case.scenario.service_targets:
        others["Without targets"] = free = _solved_without_targets(case)
        layout.figures([*_targets(case, others), *([_cost(case, free)] if free else [])])
        if free is None:
            watch_solving(_SOLVE, "Solving without the targets, to see what they cost")

    cases = {name: each for name, each in {"This design": case, **others}.items() if each}
    measures = [m for m in _TITLES if coverage(case.instance, case.pricing, m) is not None]
    if not measures:
        st.caption("No delivery of this design takes any time or covers any distance.")
        return
    for measure, column in zip(measures, st.columns(len(measures)), strict=True):
        with column, layout.card(f"coverage-{measure}", _TITLES[measure]):
            inputs = case.instance, [each.design for each in cases.values()]
            draw = partial(_chart, case.instance, cases, measure)
            show_when_changed(draw, inputs, key=f"coverage-{measure}")


def _solved_without_targets(case: Case) -> Case | None:
    """None until its search, which this starts, has ended."""
    scenario = without_targets(case.scenario)
    best = session.tab().known.get(scenario)
    if best is None or not best.searched:
        solve_once(_SOLVE, [scenario])
        return None
    return None if best.result.design is None else Case.solved(scenario, best.result)


def _targets(case: Case, others: dict[str, Case | None]) -> list[layout.Figure]:
    instance, row = case.instance, []
    for target in instance.constraints.service_targets:
        notes = [
            f"{name.lower()} {share_in_words(share_reached(instance, other.pricing, target))}"
            for name, other in others.items()
            if other is not None
        ]
        label = f"Target: {target.in_words(instance.settings.units)}"
        reached = share_in_words(share_reached(instance, case.pricing, target))
        row.append(layout.Figure(label, reached, note=" · ".join(notes), help=label))
    return row


def _cost(case: Case, free: Case) -> layout.Figure:
    units, change = case.instance.settings.units, target_cost(case, free)
    return layout.Figure(
        f"Cost of the target{'s' * (len(case.scenario.service_targets) > 1)}",
        f"{units.short_money(change.found)} a year",
        note=f"proven {proven_range(change, units)}",
        help=target_cost_sentence(case, free),
    )


def _chart(instance: Instance, cases: dict[str, Case], measure: Measure) -> go.Figure:
    curves = {name: coverage(instance, each.pricing, measure) for name, each in cases.items()}
    return coverage_chart(instance, {n: c for n, c in curves.items() if c is not None}, measure)
