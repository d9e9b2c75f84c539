"""The places that were looked up: how each was matched, and controls to settle the doubtful."""

from functools import partial

import pandas as pd
import streamlit as st

from locinv.data.findings import PlaceMatch
from locinv.model.wording import counted
from locinv.ui.controls import bind
from locinv.ui.data.upload import Upload
from locinv.ui.tables import show_table
from locinv.ui.text import escape

_MOST_ASKED = 12  # at a time, the largest first
_MOST_ROWS = 20_000


def show_places(upload: Upload, matches: list[PlaceMatch]) -> None:
    ranked = sorted(matches, key=lambda m: (bool(m.matched), not m.doubt, -m.demand_share))
    open_ones = list({m.place: m for m in ranked if m.doubt}.values())
    settled = [m for m in {m.place: m for m in ranked}.values() if m.place in upload.answers.places]
    lost, doubtful = ([m for m in open_ones if bool(m.matched) is found] for found in (False, True))
    parts = [f"{counted(len(matches), 'place')} looked up"]
    for group, words in ((lost, "not found"), (doubtful, "in doubt")):
        share = sum(match.demand_share for match in group)
        parts += [f"{len(group):,} {words} ({share:.1%} of demand)"] * bool(group)
    st.markdown(f"**{parts[0]}**{''.join(f', {part}' for part in parts[1:])}")
    for match in (*open_ones[:_MOST_ASKED], *settled):
        _ask(upload, match)
    with st.expander("How each place was matched"):
        table = pd.DataFrame(
            [(m.place, m.matched, m.method, 100 * m.demand_share, m.doubt) for m in ranked],
            columns=["In your files", "Matched to", "By", "% of demand", "Doubt"],
        )
        show_table(table.head(_MOST_ROWS), key="places", file_name="places.csv", most_rows=8)


def _ask(upload: Upload, match: PlaceMatch) -> None:
    told = upload.answers.places.get(match.place)
    names = {point: name for name, point in match.alternatives}
    values = list(dict.fromkeys([*names, *[told] * (told is not None)]))
    share = f" · {match.demand_share:.1%} of demand" * (match.table == "customers")
    st.selectbox(
        escape(f"{match.place}{share}"),
        values,
        None if told is None else values.index(told),
        format_func=lambda value: names.get(value, value),
        placeholder=f"Read as {match.matched}" if match.matched else "Type a town or postal code",
        accept_new_options=True,
        help=escape(f"{match.doubt} Choose, or type a town, a postal code or latitude, longitude."),
        **bind(
            f"import-place-{match.place}", told, partial(upload.answer, "places", key=match.place)
        ),
    )
