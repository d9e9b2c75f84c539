"""Showing Plotly figures.

`st.plotly_chart` builds its chart anew whenever the figure changes, which flickers and loses the
viewer's zoom. This component updates one in place, and gives it the colours of the viewer's theme.
"""

from collections.abc import Callable
from functools import cache
from pathlib import Path
from typing import Any

import plotly
import plotly.graph_objects as go
import streamlit as st
from streamlit.components.v1 import declare_component

from locinv.charts.theme import INK, PAPER
from locinv.ui import session
from locinv.ui.guard import guarded
from locinv.ui.static import PLOTLY

_SCRIPT = Path(__file__).with_name("assets").joinpath("figure.js").read_text(encoding="utf-8")


def show(figure: go.Figure, *, key: str, clickable: bool = False) -> Any:
    """Draw a figure. If `clickable`, a click gives that point's `customdata`, for one run."""
    return _mount(*_packed(figure), key, clickable)


def show_when_changed(
    build: Callable[[], go.Figure], inputs: object, *, key: str, clickable: bool = False
) -> Any:
    """`show` for a figure that is worth building only when its `inputs` are new."""
    return _mount(*_built(build, inputs, key), key, clickable)


def show_map(
    build: Callable[[], go.Figure],
    inputs: object,
    *,
    key: str,
    lasso: bool,
    on_pick: Callable[[dict[str, Any]], None],
) -> None:
    """`show_when_changed` for a map on which things are picked.

    `on_pick` gets a mark's `name` and `layer`, an empty `point`, or a lasso's `outline`.
    """

    def picked() -> None:
        if event := st.session_state[_key(key)].get("clicked"):
            with guarded(session.notify):
                on_pick(event)

    _mount(*_built(build, inputs, key), key, False, picked, picks=True, lasso=lasso)


def begin_page() -> None:
    """Call at the start of each run of the whole page."""
    # The browser draws such a run's figures at once, and may put off those of a mere refresh.
    st.session_state.run = st.session_state.get("run", 0) + 1
    # It loads Plotly meanwhile, unless the home page of `static.py` has had it do so.
    with st.container(key="unseen-plotly"):
        _component()(key="plotly", data={"plotly": _plotly_url()})


def _built(build: Callable[[], go.Figure], inputs: object, key: str) -> tuple[str, int]:
    built: dict[str, tuple[object, tuple[str, int]]] = st.session_state.setdefault("figures", {})
    inputs = inputs, session.instance().settings.units  # instances are equal whatever their units
    if key not in built or built[key][0] != inputs:
        built[key] = inputs, _packed(build())
    return built[key][1]


def _key(name: str) -> str:
    return f"figure-{name}".replace("__", "-")  # a component's key may not hold "__"


def _packed(figure: go.Figure) -> tuple[str, int]:
    return figure.to_json(validate=False), int(figure.layout.height or 320)


def _mount(
    spec: str,
    height: int,
    key: str,
    clickable: bool,
    on_click: Callable[[], None] = lambda: None,
    **options: bool,
) -> Any:
    state = _component()(
        key=_key(key),
        data={
            "spec": spec,
            "name": key,
            "clickable": clickable,
            "height": height,
            "ink": INK,
            "paper": PAPER,
            "run": st.session_state.get("run"),
            "plotly": _plotly_url(),
            **options,
        },
        on_clicked_change=on_click,
    )
    return state.get("clicked")


def _component() -> Any:
    return st.components.v2.component("locinv_figure", js=_SCRIPT, isolate_styles=False)


@cache
def _plotly_url() -> str:
    """Have the server hand out the plotly.js that comes with the Python package."""
    folder = declare_component("plotly", path=PLOTLY.parent)
    base = st.get_option("server.baseUrlPath").strip("/")
    path = "/".join(filter(None, [base, "component", folder.name, PLOTLY.name]))
    return f"/{path}?v={plotly.__version__}"
