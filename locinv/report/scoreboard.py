"""Headline figures and differing inputs as one HTML table, for the dashboard and the report."""

from collections.abc import Iterator, Sequence
from html import escape

from locinv.analysis.comparison import (
    Case,
    CostChange,
    cost_change,
    differing_inputs,
    mixes_causes,
    split,
    targets_of,
    with_redesign,
)
from locinv.analysis.names import shortened
from locinv.analysis.narrative import measured_from
from locinv.analysis.payback import has_one_off_costs, payback, payback_time
from locinv.analysis.targets import share_reached
from locinv.charts.formats import Units, cost_difference
from locinv.model.targets import share_in_words
from locinv.model.wording import listed
from locinv.report.document import name_html
from locinv.report.measures import MEASURES, Measure

STYLE = """<style>
.scoreboard { width: 100%; border-collapse: collapse; table-layout: fixed; font-size: 14px;
  line-height: 1.35; font-variant-numeric: tabular-nums; break-inside: avoid; }
.scoreboard caption { padding: 6px 0 0; caption-side: bottom; text-align: left; font-size: 13px;
  color: inherit; opacity: 0.7; overflow-wrap: anywhere; }
.scoreboard th, .scoreboard td { padding: 5px 10px; text-align: right; vertical-align: baseline;
  border-bottom: 1px solid #8884; overflow-wrap: anywhere; }
.scoreboard tr > :first-child { width: 170px; padding-left: 0; text-align: left; }
.scoreboard tr > :nth-child(2) { background: #8881; }
.scoreboard thead th { font-size: 15px; font-weight: 600; vertical-align: bottom; }
.scoreboard tbody th { font-weight: 400; }
.scoreboard .lead td { font-size: 20px; font-weight: 600; }
.scoreboard:has(td:nth-child(6)) .lead td { font-size: 16px; }
.scoreboard .part th { padding-top: 10px; font-weight: 600; }
.scoreboard small { margin-left: 6px; font-size: 12.5px; font-weight: 400; white-space: nowrap; }
.scoreboard .lead small { display: block; white-space: normal; }
.scoreboard .quiet { opacity: 0.7; }
.scoreboard .better { color: var(--li-good); }
.scoreboard .worse { color: var(--li-bad); }
</style>"""
MOST_CHARACTERS = 60  # of yearly costs across the table; with more, a figure would be broken in two
_TONES = {True: "better", False: "worse", None: "quiet"}


def scoreboard(cases: Sequence[Case]) -> str:
    """A column for each case, with its changes from the first."""
    cases = [with_redesign(cases[0], cases), *cases[1:]]
    reference, inputs = cases[0], differing_inputs(cases)
    names = "".join(f"<th scope=col>{name_html(case.name)}</th>" for case in cases)
    widest = reference.instance.settings.units.money(round(max(case.cost for case in cases)))
    short = len(cases) * len(widest) > MOST_CHARACTERS
    rows = [
        _row("Yearly cost", [_cost(reference, case, short) for case in cases], "lead"),
        *_split_rows(reference, cases),
        *(_measure_row([of(case.instance, case.pricing) for case in cases]) for of in MEASURES),
        *_target_rows(cases),
        *_supplier_rows(cases),
        *_one_off_rows(cases),
        _row("Quality of the answer", [_quality(case) for case in cases]),
        *([_row("Inputs that differ", [""] * len(cases), "part")] if len(inputs) else []),
        *(_row(str(label), [*map(name_html, texts)]) for label, texts in inputs.iterrows()),
    ]
    return (
        f'{STYLE}<table class="scoreboard"><caption>{escape(measured_from(reference))}</caption>'
        f"<thead><tr><td></td>{names}</tr></thead>"
        f"<tbody>{''.join(rows)}</tbody></table>"
    )


def _row(label: str, cells: Sequence[str], kind: str = "") -> str:
    figures = "".join(f"<td>{cell}</td>" for cell in cells)
    return f'<tr class="{kind}"><th scope=row>{escape(label)}</th>{figures}</tr>'


def _cost(reference: Case, case: Case, short: bool) -> str:
    units = case.instance.settings.units
    if case is reference:
        note, saving = "the reference", None
    else:
        note, saving = cost_difference(cost_change(reference, case), reference.cost, units)
    tone = _TONES[None if mixes_causes(reference, case) else saving]
    cost = units.money(round(case.cost))
    if short:
        cost = f'<span title="{cost}">{units.short_money(round(case.cost))}</span>'
    return f'{cost}<small class="{tone}">{note}</small>'


def _split_rows(reference: Case, cases: Sequence[Case]) -> list[str]:
    """Against today's network, what comes from redesigning it and what from each scenario."""
    splits = [split(reference, case) for case in cases]
    if not any(splits):
        return []
    redesign, effect = [""], [""]
    units = reference.instance.settings.units
    for case, parts in zip(cases[1:], splits[1:], strict=True):
        redesign.append(_part(parts.redesign if parts else cost_change(reference, case), units))
        effect.append(_part(parts.effect, units) if parts else "–")
    return [_row("of which redesign", redesign), _row("of which the scenario", effect)]


def _part(change: CostChange, units: Units) -> str:
    text, saving = cost_difference(change, units=units)
    return f'<span class="{_TONES[saving]}">{text}</span>'


def _measure_row(measures: Sequence[Measure | None]) -> str:
    """The first is the reference's. A figure that some case cannot give is left out."""
    known = [measure for measure in measures if measure is not None]
    if len(known) < len(measures) or len({measure.label for measure in known}) > 1:
        return ""
    cells = []
    for measure in known:
        change, welcome = measure.change_from(known[0])
        note = f'<small class="{_TONES[welcome]}">({change})</small>&ensp;' if change else ""
        cells.append(note + measure.text)
    return _row(known[0].label, cells)


def _target_rows(cases: Sequence[Case]) -> Iterator[str]:
    for target in targets_of(cases):
        shares = (share_reached(case.instance, case.pricing, target) for case in cases)
        limit = target.limit_in_words(cases[0].instance.settings.units)
        yield _row(f"Delivered {limit}", [share_in_words(share) for share in shares])


def _supplier_rows(cases: Sequence[Case]) -> Iterator[str]:
    if (suppliers := cases[0].instance.suppliers) is not None:
        used = ({*dcs.option.supplier[dcs.open]} for dcs in (case.pricing.dcs for case in cases))
        names = ([shortened(suppliers.ids[row]) for row in sorted(rows)] for rows in used)
        if len(set(cells := [escape(listed(each)) for each in names])) > 1:
            yield _row("Suppliers used", cells)


def _one_off_rows(cases: Sequence[Case]) -> Iterator[str]:
    """Each design is set against today's network under its own scenario's conditions."""
    if not any(has_one_off_costs(case.instance) for case in cases):
        return
    todays = (Case.today(case.instance, case.scenario) for case in cases)
    found = [
        payback(c.instance, c.pricing, t.pricing if t else None)
        for c, t in zip(cases, todays, strict=True)
    ]
    money = cases[0].instance.settings.units.money
    yield _row("One-off cost", [money(round(each.one_off_cost)) for each in found])
    years = [each.years if each.one_off_cost else None for each in found]
    if any(years):
        yield _row("Pays back in", ["–" if y is None else payback_time(y) for y in years])


def _quality(case: Case) -> str:
    if case.result is not None:
        return f'<span class="quiet">{case.result.guarantee()}</span>'
    if case.pricing.feasible:
        assumed = ", on the assumed figures" if case.instance.starter_values else ""
        return f'<span class="quiet">priced, not optimised{assumed}</span>'
    first, *others = case.pricing.violations
    more = f" In all it breaks {len(others) + 1} rules." if others else ""
    broken = escape(shortened(first.message, 120) + more)
    return f'<span class="worse">{broken}</span>'
