"""A single HTML file that opens with no network and prints well."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from datetime import date
from html import escape
from importlib.resources import files
from typing import Any, NamedTuple, TypeAlias

import pandas as pd
import plotly.graph_objects as go
from plotly.offline import get_plotlyjs

from locinv.analysis.capacity import NO_LIMIT
from locinv.analysis.names import shortened
from locinv.charts.formats import Units
from locinv.report.headers import header_of

LONGEST_CELL = 60  # characters
LONGEST_UNBROKEN = 20
MOST_ROWS = 500  # in one table; more would bury the report, and the dashboard exports them all

_FIGURE = re.compile(r"[\d\s.,%±+−–×-]{0,40}")

# The browser itself then refuses any request, whatever a user's text may hold.
POLICY = "default-src 'none'; script-src 'unsafe-inline'; style-src 'unsafe-inline'; img-src data:"
DRAW = """
for (const chart of document.querySelectorAll(".chart")) {
  const {data, layout} = JSON.parse(chart.previousElementSibling.textContent);
  Plotly.newPlot(chart, data, layout, {displayModeBar: false});
}
"""


class Markup(NamedTuple):
    """HTML that is already safe."""

    html: str


class Panels(NamedTuple):
    """Figures under their titles, in columns."""

    figures: Mapping[str, go.Figure]
    columns: int = 2


Block: TypeAlias = str | go.Figure | pd.DataFrame | Panels | Markup


@dataclass(frozen=True)
class Section:
    """A heading and what follows it. A `str` is a paragraph of plain text."""

    title: str
    blocks: Sequence[Block]


def document(
    title: str,
    subtitle: str,
    sections: Sequence[Section],
    *,
    notes: str = "",
    units: Units | None = None,
) -> str:
    """`notes` are the author's own words, and `units` go in the tables' headers."""
    style = files("locinv.report").joinpath("report.css").read_text(encoding="utf-8")
    today = date.today()
    return f"""<!DOCTYPE html>
<html lang="en-GB">
<head>
<meta charset="utf-8">
<meta http-equiv="Content-Security-Policy" content="{POLICY}">
<meta name="viewport" content="width=1040">
<title>{escape(title)}</title>
<style>{style}</style>
</head>
<body>
<header>
<p class="imprint">locinv report <span>{today.day} {today:%B %Y}</span></p>
<h1>{escape(title)}</h1>
<p class="subtitle">{escape(subtitle)}</p>
{f'<p class="notes">{escape(notes.strip())}</p>' if notes.strip() else ""}
</header>
{"".join(_section(section, units) for section in sections)}
<script>{get_plotlyjs()}</script>
<script>{DRAW}</script>
</body>
</html>
"""


def bullets(sentences: Sequence[str]) -> Markup:
    return Markup(f"<ul>{''.join(f'<li>{escape(text)}</li>' for text in sentences)}</ul>")


def lead(sentence: str) -> Markup:
    return Markup(f'<p class="lead">{escape(sentence)}</p>')


def facts(texts: Mapping[str, str], label_width: int = 110) -> Markup:
    pairs = (f"<div><dt>{escape(k)}</dt><dd>{escape(v)}</dd></div>" for k, v in texts.items())
    return Markup(f'<dl class="facts" style="--label: {label_width}px">{"".join(pairs)}</dl>')


def tiles(figures: Mapping[str, str]) -> Markup:
    pairs = (f"<div><dt>{escape(k)}</dt><dd>{escape(v)}</dd></div>" for k, v in figures.items())
    return Markup(f'<dl class="tiles">{"".join(pairs)}</dl>')


def name_html(name: str) -> str:
    """A name for a table's cell. A very long one is cut, and shows whole on hover."""
    short = shortened(name, LONGEST_CELL)
    return escape(name) if short == name else f'<span title="{escape(name)}">{escape(short)}</span>'


def _section(section: Section, units: Units | None) -> str:
    blocks = "\n".join(_block(block, units) for block in section.blocks)
    return f"<section>\n<h2>{escape(section.title)}</h2>\n{blocks}\n</section>\n"


def _block(block: Block, units: Units | None) -> str:
    if isinstance(block, str):
        return f"<p>{escape(block)}</p>"
    if isinstance(block, Markup):
        return block.html
    if isinstance(block, pd.DataFrame):
        return _table(block, units)
    if isinstance(block, Panels):
        panels = "".join(_figure(figure, title) for title, figure in block.figures.items())
        return f'<div class="panels" style="--columns: {block.columns}">{panels}</div>'
    return _figure(block)


def _figure(figure: go.Figure, title: str = "") -> str:
    caption = f"<figcaption>{escape(title)}</figcaption>" if title else ""
    # Plotly's JSON escapes < and >, so no text can end the script element.
    return (
        f'<figure>{caption}<script type="application/json">{figure.to_json()}</script>'
        f'<div class="chart" style="height: {figure.layout.height}px"></div></figure>'
    )


def _table(frame: pd.DataFrame, units: Units | None) -> str:
    shown = frame.head(MOST_ROWS)
    texts = [_texts(shown[name].tolist()) for name in shown]
    sides = [_kind(column) for column in texts]

    def row(tag: str, cells: Sequence[str]) -> str:
        pairs = zip(sides, cells, strict=True)
        return f"<tr>{''.join(f'<{tag} class={s}>{name_html(c)}</{tag}>' for s, c in pairs)}</tr>"

    head = row("th", [header_of(str(name), units) for name in shown])
    body = "\n".join(row("td", cells) for cells in zip(*texts, strict=True))
    cut = f"<p>These are the first {MOST_ROWS} of {len(frame):,} rows.</p>"
    table = f'<table class="listing"><thead>{head}</thead><tbody>{body}</tbody></table>'
    return table + (cut if len(frame) > MOST_ROWS else "")


def _texts(values: list[Any]) -> list[str]:
    """A column's numbers all get the same decimals, so that they line up."""
    decimals = 2 if 0 < max((abs(v) for v in values if _is_fraction(v)), default=0) < 100 else 0
    return [
        "–" if pd.isna(v) else f"{v:z,.{decimals}f}" if isinstance(v, int | float) else str(v)
        for v in values
    ]


def _is_fraction(value: object) -> bool:
    return isinstance(value, float) and value % 1 > 0


def _kind(texts: Sequence[str]) -> str:
    """A column's class in the style sheet. Short names are not broken across lines."""
    if _numeric(texts):
        return "number"
    return "short" if max(map(len, texts)) <= LONGEST_UNBROKEN else "text"


def _numeric(texts: Sequence[str]) -> bool:
    """Whether a column reads as figures, however they were formatted, and so aligns right."""
    return all(text == NO_LIMIT or _FIGURE.fullmatch(text) for text in texts)
