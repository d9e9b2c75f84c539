"""Planning a sweep in the sidebar, and running it in the background."""

from functools import partial
from typing import cast

import streamlit as st

from locinv.analysis.parameters import (
    PARAMETERS,
    TARGET_SHARES,
    has_effect,
    label_of,
    scenario_at,
    spaced,
    usual_range,
)
from locinv.analysis.sensitivity import Plan, SweepRun
from locinv.analysis.sweep import Known, sweep
from locinv.jobs import Job
from locinv.model import Design
from locinv.ui import outcomes, reference, session
from locinv.ui.whatifs.effort import seconds_a_solve
from locinv.workspace.outcome_json import SWEEP_KINDS

VIEWS = {
    "One parameter": SWEEP_KINDS[1],
    "Two parameters": SWEEP_KINDS[2],
    "Tornado": SWEEP_KINDS[0],
}
SWEPT = (
    *("delay_penalty", "service_level", "capacity_scale", "demand_scale", "dcs"),
    *(*TARGET_SHARES, "max_site_changes", "variability_scale", "transport_cost_scale"),
    *("outbound_cost_scale", "inbound_cost_scale", "fixed_cost_scale", "holding_cost_scale"),
    *("lead_time_scale", "promised_days_shift"),
)


def plan_controls(view: str) -> tuple[Plan, float]:
    """The sweep that the sidebar describes, and the seconds to give each point."""
    instance, scenario = session.instance(), session.scenario()
    swept = tuple(name for name in SWEPT if has_effect(name, session.applied()))
    if view == "One parameter":
        usual = "target_share" if scenario.service_targets else "delay_penalty"
        name = _parameter("Parameter", swept, usual)
        plan = Plan(instance, scenario, {name: _values(name, "curve", usual=21, most=61)})
    elif view == "Two parameters":
        across = _parameter("Across", swept, "delay_penalty")
        columns = _values(across, "across", usual=5, most=9)
        up = _parameter("Up", tuple(name for name in swept if name != across), "service_level")
        plan = Plan(instance, scenario, {up: _values(up, "up", usual=5, most=9), across: columns})
    else:
        swing = st.slider(
            "Move each input by",
            *(5, 50, 20, 5),
            format="±%d%%",
            key="swing",
            persist_state="session",
            help="Each input is lowered and raised by this share, with the others held still.",
        )
        plan = Plan(instance, scenario, swing=swing / 100)
    if len(reference.choices()) > 1:
        reference.picker()
    return plan, seconds_a_solve()


def start_sweep(view: str, plan: Plan, seconds: float) -> None:
    """It builds on all that is known of its points, and what it finds is kept in turn."""
    store, points = session.tab().known, plan.points()
    stored = (store.get(scenario_at(plan.scenario, values)) for values in points)
    known = {
        position: Known(best.result.design, best.result.lower_bound)
        for position, best in enumerate(stored)
        if best is not None and best.result.design is not None
    }
    others = [plan.scenario, *(choice.scenario for choice in reference.choices())]

    def read(job: Job) -> SweepRun | None:
        return SweepRun(plan, found) if (found := outcomes.newest(job)) else None

    def keep(found: SweepRun) -> None:
        for point in found.points:
            store.keep(point.scenario, point.result(plan.instance), searched=False)
        designs = {id(point.design): point.design for point in found.points}
        store.share(others, designs.values())

    work = partial(
        sweep,
        plan.instance,
        points,
        plan.scenario,
        start=_design(),
        designs=[
            best.result.design for best in map(store.get, others) if best and best.result.design
        ],
        known=known,
        time_limit=seconds,
    )
    outcomes.start(VIEWS[view], work, read=read, then=keep)


def last_sweep(view: str) -> SweepRun | None:
    saved = outcomes.latest(VIEWS[view], outcomes.warn)
    return None if saved is None else cast(SweepRun, saved.outcome)


def share_swept(swept: SweepRun) -> float:
    return len(swept.points) / len(swept.plan.points())


def finished_sweeps() -> list[SweepRun]:
    """Those that still speak of the working scenario."""
    ended = (kind for kind in VIEWS.values() if not outcomes.running(kind))
    sweeps = (cast(SweepRun, saved.outcome) for saved in map(outcomes.latest, ended) if saved)
    return [
        swept for swept in sweeps if swept.plan.holds_for(session.instance(), session.scenario())
    ]


def _design() -> Design | None:
    result = session.result()
    return None if result is None else result.design


def _parameter(label: str, names: tuple[str, ...], usual: str) -> str:
    scenario, units = session.scenario(), session.instance().settings.units
    labels = {name: label_of(name, scenario, units) for name in names}
    return st.selectbox(
        label,
        names,
        index=names.index(usual) if usual in names else 0,
        format_func=lambda name: labels.get(name, name),
        key=f"swept-{label}",
        persist_state="session",
        help="It takes the place of the open scenario's own value.",
    )


def _values(name: str, axis: str, usual: int, most: int) -> list[float]:
    key = f"{axis}-{name}-{session.study_id()}"
    ends = usual_range(name, session.instance(), session.scenario(), _design())
    parameter = PARAMETERS[name]
    per_unit = parameter.shown_times
    least, greatest, step = {
        "service_level": (50.0, 99.99, 0.5),
        **dict.fromkeys(TARGET_SHARES, (0.0, 100.0, 1.0)),
        "max_site_changes": (0.0, float(len(session.applied().dcs)), 1.0),
        "dcs": (1.0, float(len(session.applied().dcs)), 1.0),
        "promised_days_shift": (-365.0, 365.0, 0.5),
        "delay_penalty": (0.0, 1e9, 1.0),
    }.get(name, (0.0, 1e6, 0.1))
    low, high = (
        column.number_input(
            f"{label}, %" if per_unit == 100 else label,
            *(least, greatest, min(max(float(end * per_unit), least), greatest), step),
            format="%g",
            key=f"{label}-{key}",
            persist_state="session",
            help=f"{parameter.label}: {parameter.unit}.",
        )
        for label, end, column in zip(("From", "To"), ends, st.columns(2), strict=True)
    )
    count = st.slider("Points", 2, most, usual, key=f"points-{axis}", persist_state="session")
    return spaced(name, round(low / per_unit, 9), round(high / per_unit, 9), count)
