"""Networks side by side, each on a small map with what it changes and a button to save it."""

from collections.abc import Sequence
from functools import partial
from html import escape as html
from typing import NamedTuple

import streamlit as st

from locinv.analysis.comparison import Difference, difference
from locinv.analysis.narrative import network_sentence
from locinv.analysis.point import Point
from locinv.analysis.service import service_phrase
from locinv.charts.decisions import SmallMaps
from locinv.charts.formats import percent, signed
from locinv.model import Instance
from locinv.model.units import Units
from locinv.model.wording import counted
from locinv.ui.decide.frame import save_button
from locinv.ui.figures import show_when_changed

ACROSS = 3


class Card(NamedTuple):
    title: str
    point: Point
    versus: Point | None  # what its cost and its sites are measured from


def network_cards(cards: Sequence[Card], data: Instance, *, key: str, can_save: bool) -> None:
    maps = SmallMaps(data, [card.point for card in cards])
    for n, (title, point, versus) in enumerate(cards):
        if n % ACROSS == 0:
            columns = st.columns(ACROSS)
        change = None
        if versus and versus.design and point.design:
            change = difference(versus.design, point.design, data)
        with columns[n % ACROSS], st.container(key=f"card-network-{key}-{n}", height="stretch"):
            with st.container(horizontal=True, vertical_alignment="top", wrap=False):
                st.html(_head(title, point, versus, data.settings.units))
                save_button(point, data, key=f"save-{key}-{n}", enabled=can_save)
            inputs = point.design, change, maps.scale
            show_when_changed(partial(maps.of, point, change), inputs, key=f"{key}-{n}")
            st.html(_foot(point, change))


def _head(title: str, point: Point, versus: Point | None, units: Units) -> str:
    value, note = units.money(round(point.cost)), "a year"
    if versus is not None:
        extra = point.cost - versus.cost
        value = signed(round(extra), units.money)
        note += (
            f" ({signed(extra / versus.cost, partial(percent, decimals=2))})" if versus.cost else ""
        )
    return (
        f'<div class="li-label">{html(title)}</div>'
        f'<div class="li-note"><b class="li-sum">{html(value)}</b> {html(note)}</div>'
    )


def _foot(point: Point, change: Difference | None) -> str:
    assert point.service is not None
    sites = f"{counted(len(point.levels), 'DC')}, {service_phrase(point.service)}."
    moves = ""
    if change is not None:
        moves = network_sentence(change._replace(resized={}))
        if change.resized:
            resized = f"Resizes {counted(len(change.resized), 'DC')}."
            moves = f"{moves} {resized}" if change.opened or change.closed else resized
    return f'<p>{html(moves)}</p><p class="li-note">{html(sites)}</p>'
