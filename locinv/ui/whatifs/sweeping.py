"""Planning a sweep in the sidebar, and running it in the background."""

from functools import partial
from typing import cast

import streamlit as st

from locinv.analysis.parameters import PARAMETERS, has_effect, scenario_at, spaced, usual_range
from locinv.analysis.sensitivity import Plan
from locinv.analysis.sweep import Known, Point, sweep
from locinv.jobs import Job
from locinv.model import Design
from locinv.ui import reference, session, tasks

VIEWS = ("One parameter", "Two parameters", "Tornado")
SWEPT = (
    *("delay_penalty", "service_level", "capacity_scale", "demand_scale", "dcs"),
    *("variability_scale", "transport_cost_scale", "fixed_cost_scale", "holding_cost_scale"),
    *("lead_time_scale", "promised_days_shift"),
)
SHARE_OF_A_SEARCH = 0.25  # each point starts from its neighbour's design, so it needs less time


def plan_controls(view: str) -> tuple[Plan, float]:
    """The sweep that the sidebar describes, and the seconds to give each point."""
    instance, scenario = session.instance(), session.scenario()
    swept = tuple(name for name in SWEPT if has_effect(name, session.applied()))
    if view == "One parameter":
        name = _parameter("Parameter", swept, "delay_penalty")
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
    with st.expander("Solver settings"):
        seconds = st.number_input(
            "Seconds a point",
            *(0.1, 600.0, SHARE_OF_A_SEARCH * session.tab().search.time_limit, 0.5),
            format="%g",
            key=f"sweep-seconds-{session.study_id()}",
            persist_state="session",
            help="A point ends sooner if its design is proven optimal.",
        )
    return plan, seconds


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

    def keep(job: Job) -> None:
        _, found = found_by(job)
        for point in found:
            store.keep(point.scenario, point.result(plan.instance), searched=False)
        designs = {id(point.design): point.design for point in found}
        store.share(others, designs.values())

    work = partial(
        sweep,
        plan.instance,
        points,
        plan.scenario,
        start=_design(),
        known=known,
        time_limit=seconds,
    )
    tasks.start(view, work, tag=plan, on_end=keep)


def found_by(job: Job) -> tuple[Plan, list[Point]]:
    """A sweep's plan, and its points so far."""
    return cast(Plan, job.tag), job.updates[-1] if job.updates else []


def share_swept(job: Job) -> float:
    plan, points = found_by(job)
    return len(points) / len(plan.points())


def finished_sweeps() -> list[tuple[Plan, list[Point]]]:
    """Those that still speak of the working scenario."""
    jobs = [job for view in VIEWS if (job := tasks.get(view)) and job.updates and not job.active]
    now = session.instance(), session.scenario()
    return [(plan, points) for plan, points in map(found_by, jobs) if plan.holds_for(*now)]


def _design() -> Design | None:
    result = session.result()
    return None if result is None else result.design


def _parameter(label: str, names: tuple[str, ...], usual: str) -> str:
    return st.selectbox(
        label,
        names,
        index=names.index(usual) if usual in names else 0,
        format_func=lambda name: PARAMETERS[name].label,
        key=f"swept-{label}",
        persist_state="session",
        help="It takes the place of the working scenario's own value.",
    )


def _values(name: str, axis: str, usual: int, most: int) -> list[float]:
    key = f"{axis}-{name}-{session.study_id()}"
    ends = usual_range(name, session.instance(), session.scenario(), _design())
    parameter = PARAMETERS[name]
    per_unit = parameter.shown_times
    least, greatest, step = {
        "service_level": (50.0, 99.99, 0.5),
        "dcs": (1.0, float(len(session.instance().dcs)), 1.0),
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
