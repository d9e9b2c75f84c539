"""One scenario against the reference: whether its difference is real, and what change is worth."""

from functools import partial

import streamlit as st

from locinv.analysis.comparison import Case, cost_change, difference, kept_network
from locinv.analysis.narrative import keeping, keeping_sites, story, verdict
from locinv.analysis.resolving import same_sites
from locinv.charts.comparison import stacked_costs, waterfall
from locinv.charts.difference import difference_map, moved_demand
from locinv.jobs import Job
from locinv.ui import layout, session, tasks
from locinv.ui.controls import action
from locinv.ui.figures import show
from locinv.ui.text import escape, labels_of
from locinv.ui.whatifs.solving import start_solving, watch_solving


def what_changes(cases: list[Case]) -> None:
    reference, other = cases[0], _pick_other(cases[1:])
    with layout.card("story", f"From “{reference.name}” to “{other.name}”"):
        left, right = st.columns(2, gap="medium")
        with left:
            st.markdown(layout.bullets(story(reference, other)))
            _is_it_real(reference, other)
        with right:
            show(waterfall(reference, other), key="waterfall")

    change = difference(reference.design, other.design, other.instance)
    if change.flows or change.network_changed:
        several = len(change.flows) > 1 and change.demand_moved  # one flow is plain on the map
        columns = st.columns([3, 2] if several else 1)
        with columns[0], layout.card("difference", "What changes on the map"):
            show(difference_map(reference, other, height=390), key="difference-map")
        if several:
            with columns[1], layout.card("flows", "Demand that moves"):
                show(moved_demand(reference, other, height=390), key="moved-demand")

    if other.result is not None:
        with layout.card("keep", "Keep the network, or change it?"):
            _keep_or_change(reference, other)


def _pick_other(others: list[Case]) -> Case:
    """The scenario to look at closely."""
    if len(others) == 1:
        return others[0]
    by_name = {case.name: case for case in others}
    usual = next(case for case in others if case.result is not None)
    name = st.segmented_control(
        "Scenario to look at closely",
        by_name,
        default=usual.name,
        required=True,
        format_func=labels_of(by_name).__getitem__,
        label_visibility="collapsed",
        key=f"closely-{session.study_id()}",
        persist_state="session",
    )
    return by_name.get(name or "", usual)


def _is_it_real(reference: Case, other: Case) -> None:
    """Say whether the difference is proven, and offer to prove it if it is not."""
    unsettled = [case for case in (reference, other) if not case.settled]
    if cost_change(reference, other).real or not unsettled:
        st.success(escape(verdict(reference, other)), icon=":material/verified:")
    else:
        st.warning(escape(verdict(reference, other)), icon=":material/help:")
        proof, job = session.tab().proof, tasks.get("proof")
        starts = [(case.scenario, case.design) for case in unsettled]
        st.button(
            "Prove it",
            type="primary",
            icon=":material/verified:",
            help=f"Run the exact method, for up to {proof.time_limit:g} s a scenario.",
            disabled=job is not None and job.active,
            on_click=action(start_solving, "proof", starts, proof),
        )
    watch_solving("proof", "Proving")


def _keep_or_change(reference: Case, other: Case) -> None:
    """The reference's network under the other's conditions, beside re-optimising."""
    inputs, kept = (reference.design, other.instance), kept_network(reference, other)
    job = tasks.get("same-sites", tag=inputs)
    if job is None:
        seconds = session.tab().search.time_limit / 2
        job = tasks.start("same-sites", partial(same_sites, reference, other, seconds), tag=inputs)

    def draw(job: Job) -> None:
        result = job.value
        choices = [
            (f"Change nothing{'' if kept and kept.feasible else ': not feasible'}", kept),
            ("Only move customers", result and result.pricing),
            ("Redesign", other.pricing),
        ]
        sentences = [keeping(reference, other), *([keeping_sites(result, other)] if result else [])]
        st.markdown(layout.bullets(sentences))
        priced = [(name, pricing) for name, pricing in choices if pricing is not None]
        show(stacked_costs(priced, 220, other.instance.settings.units), key="keep")

    tasks.live(job, partial(draw, job))
    if job.error:
        st.error(escape(job.error))
