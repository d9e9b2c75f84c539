"""Headline figures and differing inputs as one HTML table, for the dashboard and the report."""

from collections.abc import Callable, Sequence
from functools import partial
from html import escape
from typing import NamedTuple

from locinv.analysis.comparison import Case, cost_change, differing_inputs
from locinv.charts.formats import amount, compact, percent, signed

STYLE = """<style>
.scoreboard { width: 100%; border-collapse: collapse; table-layout: fixed; font-size: 14px;
  line-height: 1.35; font-variant-numeric: tabular-nums; break-inside: avoid; }
.scoreboard th, .scoreboard td { padding: 5px 10px; text-align: right; vertical-align: baseline;
  border-bottom: 1px solid #8884; overflow-wrap: anywhere; }
.scoreboard tr > :first-child { width: 170px; padding-left: 0; text-align: left; }
.scoreboard tr > :nth-child(2) { background: #8881; }
.scoreboard thead th { font-size: 15px; font-weight: 600; vertical-align: bottom; }
.scoreboard tbody th { font-weight: 400; }
.scoreboard .lead td { font-size: 20px; font-weight: 600; }
.scoreboard:has(td:nth-child(7)) .lead td { font-size: 16px; }
.scoreboard .part th { padding-top: 10px; font-weight: 600; }
.scoreboard small { margin-left: 6px; font-size: 12.5px; font-weight: 400; white-space: nowrap; }
.scoreboard .lead small { display: block; white-space: normal; }
.scoreboard .quiet { opacity: 0.7; }
.scoreboard .better { color: var(--li-good); }
.scoreboard .worse { color: var(--li-bad); }
</style>"""


class Measure(NamedTuple):
    label: str
    of: Callable[[Case], float]  # rounded as shown, so that the changes add up
    text: Callable[[float], str]
    change_text: Callable[[float], str]
    more_is_better: bool = False


MEASURES = (
    Measure("Open DCs", lambda case: len(case.design.levels), amount, amount),
    Measure(
        "Delivered on time",
        lambda case: round(case.pricing.on_time_share, 3),
        percent,
        lambda change: f"{100 * change:.1f} pts",
        more_is_better=True,
    ),
    Measure("Safety stock, units", lambda case: round(case.pricing.safety_stock), amount, amount),
)


def scoreboard(cases: Sequence[Case]) -> str:
    """A column for each case, with its changes from the first."""
    baseline, inputs = cases[0], differing_inputs(cases)
    names = "".join(f"<th scope=col>{escape(case.name)}</th>" for case in cases)
    rows = [
        _row("Yearly cost", [_cost(baseline, case) for case in cases], "lead"),
        *(_row(m.label, [_measure(m, baseline, case) for case in cases]) for m in MEASURES),
        _row("Quality of the answer", [_quality(case) for case in cases]),
        *([_row("Inputs that differ", [""] * len(cases), "part")] if len(inputs) else []),
        *(_row(str(label), [*map(escape, texts)]) for label, texts in inputs.iterrows()),
    ]
    return (
        f'{STYLE}<table class="scoreboard"><thead><tr><td></td>{names}</tr></thead>'
        f"<tbody>{''.join(rows)}</tbody></table>"
    )


def _row(label: str, cells: Sequence[str], kind: str = "") -> str:
    figures = "".join(f"<td>{cell}</td>" for cell in cells)
    return f'<tr class="{kind}"><th scope=row>{escape(label)}</th>{figures}</tr>'


def _cost(baseline: Case, case: Case) -> str:
    change = cost_change(baseline, case)
    found = signed(round(change.found), compact)
    if case is baseline:
        tone, note = "quiet", "the reference"
    elif round(change.found) == 0:
        tone, note = "quiet", "no change"
    elif change.real:
        tone, note = "better" if change.found < 0 else "worse", found
        if baseline.cost:
            note += f" ({signed(change.found / baseline.cost, partial(percent, decimals=2))})"
    else:
        tone, note = "quiet", f"{found}, within the gaps"
    return f'{amount(case.cost)}<small class="{tone}">{note}</small>'


def _measure(measure: Measure, baseline: Case, case: Case) -> str:
    value = measure.of(case)
    change = value - measure.of(baseline)
    if not change:
        return measure.text(value)
    tone = ("better" if change > 0 else "worse") if measure.more_is_better else "quiet"
    note = signed(change, measure.change_text)
    return f'<small class="{tone}">({note})</small>&ensp;{measure.text(value)}'


def _quality(case: Case) -> str:
    if case.result is not None:
        return f'<span class="quiet">{case.result.guarantee()}</span>'
    if case.pricing.feasible:
        return '<span class="quiet">priced as it stands</span>'
    broken = escape(" ".join(violation.message for violation in case.pricing.violations[:3]))
    return f'<span class="worse">{broken}</span>'
