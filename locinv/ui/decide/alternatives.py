"""The view of the cheapest few networks with different sites."""

from functools import partial

import streamlit as st

from locinv.analysis.comparison import site_difference
from locinv.analysis.decide import Alternatives, alternatives
from locinv.charts.formats import percent, signed
from locinv.model import Instance
from locinv.ui import layout, session
from locinv.ui.decide import frame
from locinv.ui.decide.cards import Card, network_cards
from locinv.ui.solving import require_result
from locinv.ui.tables import show_table
from locinv.ui.whatifs.effort import seconds_a_solve

MOST_SECONDS = 120  # in all, on a large network


def alternatives_view() -> None:
    result, last = require_result(), frame.last(Alternatives)
    scenario = session.scenario()
    if scenario.may_change != "everything":
        layout.empty_state(
            "This scenario keeps its sites",
            "Let everything change on the Design page, and other sites can be tried.",
            page="pages/design.py",
        )
        return
    with st.sidebar:
        count = st.slider(
            "Networks to list",
            *(2, 12, last.count if last else 6),
            key=f"alternatives-count-{session.study_id()}",
            persist_state="session",
            help="The cheapest so many, no two of which open the same set of sites.",
        )
        seconds = seconds_a_solve()

    def changed(found: Alternatives) -> str:
        if found.scenario != scenario:
            return frame.other_scenario(found.scenario)
        return f"this list was to have {found.count} networks" if found.count != count else ""

    most_solves = max(int(MOST_SECONDS / seconds), 3 * count)
    work = partial(
        alternatives,
        session.instance(),
        scenario,
        count=count,
        start=result,
        most_solves=most_solves,
        time_limit=seconds,
    )
    frame.run_and_show(
        Alternatives,
        work,
        label="Trying other sites",
        changed=changed,
        draw=_draw,
        fraction=lambda found: min(max(found.share_done, found.solves / most_solves), 1.0),
    )


def _draw(found: Alternatives, data: Instance, settled: bool) -> None:
    if not found.points:
        st.caption("It was stopped before it had found a network.")
        return
    frame.verdict(found.summary())
    first, *others = found.points
    money = found.units.money
    cards = [Card("1 · The cheapest found", money(round(first.cost)), "a year", first, None)]
    for n, point in enumerate(others, start=2):
        extra, change = point.cost - first.cost, site_difference(first.levels, point.levels)
        note = f"a year ({percent(extra / first.cost, 2)})" if first.cost else "a year"
        cards.append(Card(f"{n} · Alternative", signed(round(extra), money), note, point, change))
    network_cards(cards, data, key="alternative", can_save=settled)
    if settled:
        table = partial(show_table, found.table(), key="alternatives", file_name="alternatives.csv")
        layout.fold("As a table", table)
