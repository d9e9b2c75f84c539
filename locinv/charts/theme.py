"""The look that every figure shares.

Figures are built for a light page. The dashboard swaps INK and PAPER for the viewer's theme;
all other colours are mid-tones or translucent greys, which suit both.
"""

import html
from typing import Any

import plotly.graph_objects as go

from locinv.analysis.names import NAME_LENGTH, shortened

INK = "#1b2433"  # text
PAPER = "#fefeff"  # the page behind the figure
MUTED = "#7c8798"
GRID = "rgba(124,135,152,0.18)"
ACCENT = "#3b6fe0"
GOOD = "#12a182"
BAD = "#e0602f"
CLEAR = "rgba(0,0,0,0)"

_FONT = '"Source Sans", "Source Sans Pro", system-ui, "Segoe UI", sans-serif'
_AXIS = {
    "automargin": True,
    "gridcolor": GRID,
    "linecolor": GRID,
    "zerolinecolor": GRID,
    "separatethousands": True,
    "tickfont": {"size": 12},
    "title": {"font": {"size": 12, "color": MUTED}, "standoff": 8},
}
_TEMPLATE = {
    "layout": {
        "font": {"family": _FONT, "size": 13, "color": INK},
        "paper_bgcolor": CLEAR,
        "plot_bgcolor": CLEAR,
        "margin": {"l": 8, "r": 8, "t": 8, "b": 8, "pad": 3},
        "xaxis": _AXIS,
        "yaxis": _AXIS,
        "hovermode": "closest",
        "hoverlabel": {
            "bgcolor": PAPER,
            "bordercolor": MUTED,
            "align": "left",
            "namelength": -1,
            "font": {"family": _FONT, "size": 13, "color": INK},
        },
        "legend": {
            "orientation": "h",
            "x": 0,
            "y": 1.02,
            "yanchor": "bottom",
            "traceorder": "normal",
            "bgcolor": CLEAR,
            "font": {"size": 12},
        },
        "modebar": {"bgcolor": CLEAR, "color": MUTED, "activecolor": INK},
    }
}


def figure(*traces: Any, height: int = 320, **layout: Any) -> go.Figure:
    """A figure in the house style; `layout` takes Plotly's layout properties."""
    return go.Figure(list(traces), {"template": _TEMPLATE, "height": height, **layout})


def plain(text: str, length: int = NAME_LENGTH) -> str:
    """A user's text, such that Plotly shows it as typed in labels, hover text and templates.

    Plotly never wraps text, so it is cut to `length`.

    >>> plain("<b>R&D</b> %{x}")
    '&lt;b&gt;R&amp;D&lt;/b&gt; %&#123;x}'
    """
    return html.escape(shortened(text, length), quote=False).replace("%{", "%&#123;")
