"""Networks side by side, each on a small map with what it changes and a button to save it."""

from collections.abc import Callable, Sequence
from functools import cache, partial
from html import escape as html
from typing import NamedTuple

import plotly.graph_objects as go
import streamlit as st

from locinv.analysis.comparison import Difference
from locinv.analysis.narrative import network_sentence
from locinv.analysis.point import Point
from locinv.analysis.service import service_phrase
from locinv.charts.decisions import SmallMaps
from locinv.model import Instance
from locinv.model.wording import counted
from locinv.ui.decide.frame import save_button
from locinv.ui.figures import show_when_changed

ACROSS = 3


class Card(NamedTuple):
    title: str
    figure: str
    note: str  # to follow the figure
    point: Point
    change: Difference | None  # from the network that it is set against
    remark: str = ""


def network_cards(cards: Sequence[Card], data: Instance, *, key: str, can_save: bool) -> None:
    points = [card.point for card in cards]
    maps = cache(partial(SmallMaps, data, points))  # only if some map has to be drawn
    networks = [point.levels for point in points]  # they settle the colours and the scale
    for n, card in enumerate(cards):
        if n % ACROSS == 0:
            columns = st.columns(ACROSS)
        with columns[n % ACROSS], st.container(key=f"card-network-{key}-{n}", height="stretch"):
            with st.container(horizontal=True, vertical_alignment="top", wrap=False):
                st.html(_head(card))
                save_button(card.point, data, key=f"save-{key}-{n}", enabled=can_save)
            inputs = (
                data,
                card.point.scenario,
                card.point.design,
                card.change,
                can_save and networks,
            )
            show_when_changed(partial(_map, maps, card), inputs, key=f"{key}-{n}")
            st.html(_foot(card))


def _map(maps: Callable[[], SmallMaps], card: Card) -> go.Figure:
    return maps().of(card.point, card.change)


def _head(card: Card) -> str:
    return (
        f'<div class="li-label">{html(card.title)}</div>'
        f'<div class="li-note"><b class="li-sum">{html(card.figure)}</b> {html(card.note)}</div>'
    )


def _foot(card: Card) -> str:
    point, change, sentences = card.point, card.change, []
    assert point.service is not None
    if change is not None and (change.opened or change.closed):
        sentences.append(network_sentence(change._replace(resized={})))
    if change is not None and change.resized:
        sentences.append(f"Resizes {counted(len(change.resized), 'DC')}.")
    if point.design and (idle := point.levels.keys() - set(point.design.assignment.values())):
        sentences.append(f"Leaves {counted(len(idle), 'DC')} with no customers.")
    sentences.append(card.remark)
    figures = f"{counted(len(point.levels), 'DC')}; {service_phrase(point.service)}."
    return f'<p class="li-note">{html(figures)}</p><p>{html(" ".join(sentences))}</p>'
