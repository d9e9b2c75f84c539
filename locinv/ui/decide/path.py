"""The view of the best network with 0, 1, 2 … site changes."""

import math
from functools import partial

import streamlit as st

from locinv.analysis.decide import PathFromToday, path_from_today
from locinv.analysis.decide.path_search import NO_SITES_TODAY, without_limit_on_change
from locinv.analysis.decide.path_steps import PathStep
from locinv.analysis.payback import payback, payback_time
from locinv.analysis.point import Point
from locinv.charts.decisions import SAVINGS, savings_by_step
from locinv.charts.formats import percent
from locinv.model import Instance
from locinv.ui import layout, session
from locinv.ui.decide import frame
from locinv.ui.decide.cards import Card, network_cards
from locinv.ui.figures import show
from locinv.ui.tables import show_table
from locinv.ui.text import escape
from locinv.ui.whatifs.effort import seconds_a_solve


def path_view() -> None:
    if not session.instance().existing.any():
        layout.empty_state("There is no network to start from", NO_SITES_TODAY, "pages/data.py")
        return
    scenario = without_limit_on_change(session.scenario())
    with st.sidebar:
        st.caption(
            "A site change closes a DC that is open today, or opens a new one. At every step, DCs "
            "may be resized and customers moved."
        )
        seconds = seconds_a_solve(share_of_a_search=1.0)

    def changed(found: PathFromToday) -> str:
        return frame.other_scenario(found.scenario) if found.scenario != scenario else ""

    best = session.tab().best
    work = partial(path_from_today, session.instance(), scenario, start=best, time_limit=seconds)
    frame.run_and_show(PathFromToday, work, label="Solving each step", changed=changed, draw=_draw)


def _draw(found: PathFromToday, data: Instance, settled: bool) -> None:
    frame.verdict(found.summary())
    if not (steps := found.steps):
        return
    if steps[-1].share is not None:
        with layout.card("path", SAVINGS):
            show(savings_by_step(found), key="path")
            st.caption(escape(found.origin_note()))
    else:
        st.caption(escape(found.origin_note()))
    before = [{}, *(step.point.levels for step in steps)]
    new = [
        s for s, levels in zip(steps, before, strict=False) if s.point.levels not in ({}, levels)
    ]
    applied = found.scenario.apply(data)
    cards = [_card(step, found.today, applied) for step in new]
    network_cards(cards, data, key="step", can_save=settled)
    if settled:
        layout.fold(
            "As a table", partial(show_table, found.table(), key="steps", file_name="path.csv")
        )


def _card(step: PathStep, today: Point | None, applied: Instance) -> Card:
    money, point, remark = applied.settings.units.money, step.point, ""
    assert point.pricing is not None
    once = payback(applied, point.pricing, today.pricing if today else None)
    if once.one_off_cost:
        back = (
            ""
            if once.years in (None, math.inf)
            else f", paid back in {payback_time(once.years or 0)}"
        )
        remark = f"Costs {money(round(once.one_off_cost))} once{back}."
    figure, note = point.cost, "a year"
    if step.share is not None and step.saving is not None:
        figure, note = step.saving, f"saved ({percent(step.share, 0)})"
    return Card(step.label, money(round(figure)), note, point, step.change, remark)
