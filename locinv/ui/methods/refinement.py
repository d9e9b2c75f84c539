"""The outer approximation at work: one DC's secants, beside a table of rounds."""

from collections.abc import Sequence

import streamlit as st

from locinv.analysis.trial import MethodRun, round_table, runs_of
from locinv.charts.formats import percent
from locinv.charts.secants import secants
from locinv.jobs import Job
from locinv.model import Result
from locinv.model.rounds import BOUND_SOURCES, BoundSource, Round
from locinv.ui import layout, session, tasks
from locinv.ui.controls import action
from locinv.ui.figures import show_when_changed
from locinv.ui.methods import running
from locinv.ui.tables import show_table
from locinv.ui.text import escape

_ROOTS = {"demand": ("D", "Yearly demand"), "variance": ("V", "Variance of yearly demand")}
_INTRODUCTION = (
    "A DC's stock cost grows with the square roots of its demand D and variance V. Secants lie "
    "below a root, so the linear model that uses them gives a lower bound. Each round adds "
    "breakpoints where its answer lay, until the bound meets the true cost."
)


def refinement() -> None:
    proof = session.tab().proof
    choices = {"methods": ["outer"], "time_limit": proof.time_limit, "seed": proof.seed}
    with layout.card("rounds"):
        with st.container(horizontal=True, vertical_alignment="center", wrap=False):
            st.caption(_INTRODUCTION)
            st.button(
                "Watch it refine",
                type="primary",
                icon=":material/play_arrow:",
                help=f"Run it alone on the present scenario, for up to {proof.time_limit:g} s.",
                on_click=action(running.start, running.OUTER_ALONE, choices),
            )
        if (job := _latest_job()) is not None:
            tasks.watch(job, label="Running", fraction=running.share_done, draw=_follow)
        elif (best := session.result()) is not None and best.rounds:
            _show(MethodRun(rounds=best.rounds, result=best))


def _latest_job() -> Job | None:
    """The last that includes the outer approximation, on the present scenario."""
    jobs = [
        job
        for key in (running.COMPARISON, running.OUTER_ALONE)
        if (job := tasks.get(key)) is not None
        and (request := running.request_of(job)).instance == session.applied()
        and "outer" in request.choices["methods"]
    ]
    return min(jobs, key=lambda job: job.age, default=None)


def _follow(job: Job) -> None:
    run = runs_of(job.updates).get("outer", MethodRun())
    if run.rounds:
        _show(run)
    elif run.result is not None:
        st.info(escape(" ".join(["No round was run.", run.result.summary(), *run.result.notes])))
    elif job.active:
        st.caption("The rounds follow a first design and bound from the heuristic.")


def _show(run: MethodRun) -> None:
    left, right = st.columns(2, gap="medium")
    with left:
        _one_dc(run.rounds, run.result)
    with right:
        st.markdown("**Rounds**")
        table = round_table(run.rounds)
        show_table(table, key=f"rounds-{table['lower_bound'].any()}")  # a new key refits columns
        st.caption("A round's bound is the outer approximation's own, with no other help.")
        if (result := run.result) is not None:
            words = [result.summary(), _source(result.bound_source), *result.notes]
            st.markdown(escape(" ".join(words)))
        elif (last := run.history[-1]).total_cost and last.lower_bound:
            gap = percent(1 - last.lower_bound / last.total_cost, 2)
            st.markdown(f"The proven gap is {gap} so far. {_source(last.bound_source)}")


def _source(source: BoundSource | None) -> str:
    return f"The best bound is from the {BOUND_SOURCES[source]}." if source else ""


def _one_dc(rounds: Sequence[Round], result: Result | None) -> None:
    dcs = _dcs_with_roots(rounds)
    if not dcs:
        st.caption("Stock costs nothing at these DCs, so the model has no square roots.")
        return
    with st.container(horizontal=True, vertical_alignment="bottom"):
        dc = st.selectbox("DC", dcs, key="rounds-dc")
        roots = [root for root in _ROOTS if _breakpoints(rounds, dc, root)]
        root = st.segmented_control(
            "Square root of", roots, default=roots[0], required=True, format_func=str.capitalize
        )
        points = _breakpoints(rounds, dc, root)
        last = max(points)
        if result is not None and len(points) > 1:  # while it runs, the chart follows the latest
            last = st.select_slider("Round", list(points), last)
    shown = {number: at for number, at in points.items() if number <= last}
    symbol, name = _ROOTS[root]
    load = _load(result, dc, root)
    show_when_changed(
        lambda: secants(shown, symbol=symbol, title=f"{name} at the DC ({symbol})", load=load),
        (shown, root, load),
        key="secants",
    )
    if dc not in rounds[-1].dcs:
        st.caption(f"The model of round {len(rounds)} leaves this DC out.")


def _dcs_with_roots(rounds: Sequence[Round]) -> list[str]:
    """Those in the most rounds first, and among them those with the most breakpoints."""
    counts: dict[str, list[int]] = {}
    for round_ in rounds:
        for dc, points in round_.dcs.items():
            if any(points):
                counts.setdefault(dc, []).append(sum(map(len, points)))
    return sorted(counts, key=lambda dc: (-len(counts[dc]), -counts[dc][-1], dc))


def _breakpoints(rounds: Sequence[Round], dc: str, root: str) -> dict[int, tuple[float, ...]]:
    """By the number of each round whose model has this root."""
    return {
        number: points
        for number, round_ in enumerate(rounds, 1)
        if dc in round_.dcs and (points := getattr(round_.dcs[dc], root))
    }


def _load(result: Result | None, dc: str, root: str) -> float | None:
    if result is None or result.pricing is None:
        return None
    return float(getattr(result.pricing.dcs, root)[result.instance.dcs.row[dc]]) or None
