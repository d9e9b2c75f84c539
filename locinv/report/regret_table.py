"""The table of regrets as HTML, for the dashboard and the report."""

from collections.abc import Iterator
from html import escape

import numpy as np

from locinv.analysis.decide import Regrets
from locinv.analysis.service import service_phrase
from locinv.model.wording import counted, listed
from locinv.report.document import name_html

STYLE = """<style>
.regrets { width: 100%; border-collapse: separate; border-spacing: 3px; table-layout: fixed;
  font-size: 14px; line-height: 1.3; font-variant-numeric: tabular-nums; break-inside: avoid; }
.regrets th, .regrets td { padding: 6px 8px; border-radius: 6px; overflow-wrap: anywhere; }
.regrets thead th { font-weight: 600; text-align: center; vertical-align: bottom; }
.regrets tr > :first-child { width: 24%; text-align: left; }
.regrets tbody th { font-weight: 600; }
.regrets td { text-align: center; font-size: 16px; font-weight: 600; background: #8881; }
.regrets small { display: block; font-size: 12.5px; font-weight: 400; opacity: 0.75; }
.regrets .corner { font-weight: 400; font-size: 12.5px; opacity: 0.75; }
.regrets .cheapest { color: var(--li-good); background: #12a1821f; }
.regrets .fails { font-size: 14px; color: var(--li-bad);
  background: repeating-linear-gradient(135deg, #e0602f1c 0 5px, #0000 5px 10px); }
.regrets .worst { background: none; box-shadow: inset 0 0 0 1px #8884; }
.regrets .choice .worst { box-shadow: inset 0 0 0 2px var(--li-good); }
.regrets .choice .worst small { color: var(--li-good); font-weight: 600; opacity: 1; }
</style>"""


def regret_table(regrets: Regrets) -> str:
    """Networks in rows, the best first once all are priced, and scenarios in columns."""
    order = regrets.ranking if regrets.finished else range(len(regrets.networks))
    names = "".join(f"<th scope=col>{name_html(s.name)}</th>" for s in regrets.scenarios)
    corner = '<th class="corner">The network of ↓ in the scenario →</th>'
    return (
        f'{STYLE}<table class="regrets"><thead><tr>{corner}{names}<th scope=col>Worst regret</th>'
        f"</tr></thead><tbody>{''.join(_row(regrets, row) for row in order)}</tbody></table>"
    )


def regret_note(regrets: Regrets) -> str:
    """How to read the table."""
    note = (
        "Each network keeps its sites and levels, and its customers are reassigned. Its regret is "
        "what it costs a year above the cheapest network in the same column."
    )
    columns = {scenario.name for scenario in regrets.scenarios}
    if merged := [f"“{s.name}”" for s in regrets.compared if s.name not in columns]:
        verb = "differs from another scenario in its network alone, so it has"
        if len(merged) > 1:
            verb = "differ from other scenarios in their networks alone, so they have"
        note += f" {listed(merged)} {verb} no column."
    return note


def failures(regrets: Regrets) -> Iterator[str]:
    """Why each network that cannot cope with a scenario cannot."""
    for row in regrets.ranking:
        for column, scenario in enumerate(regrets.scenarios):
            if (point := regrets.point(row, column)) is not None and point.infeasible_because:
                name = regrets.networks[row].name
                yield f"“{name}” in “{scenario.name}”: {point.infeasible_because[0]}"


def _row(regrets: Regrets, row: int) -> str:
    network = regrets.networks[row]
    note = counted(len(network.levels), "DC")
    if network.also_of:
        note += f", as in {listed([*map(name_html, network.also_of)])}"
    sites = escape("; ".join(f"{dc} ({level})" for dc, level in network.levels.items()))
    cells = "".join(_cell(regrets, row, column) for column in range(len(regrets.scenarios)))
    chosen = network is regrets.choice
    return (
        f'<tr class="{"choice" * chosen}"><th scope=row title="{sites}">{name_html(network.name)}'
        f"<small>{note}</small></th>{cells}"
        f'<td class="worst">{_worst(regrets, row, chosen)}</td></tr>'
    )


def _cell(regrets: Regrets, row: int, column: int) -> str:
    point, units = regrets.point(row, column), regrets.units
    if point is None:
        return "<td>…<small>&nbsp;</small></td>"
    if point.service is None:
        cause = " ".join(point.infeasible_because[:2]) or "No assignment was found in the time."
        verdict = "Cannot cope" if point.infeasible_because else "None found"
        return f'<td class="fails" title="{escape(cause)}">{verdict}</td>'
    regret, total = regrets.found[row, column], f"<small>{units.short_money(point.cost)}</small>"
    title = escape(f"{units.money(point.cost)} a year; {service_phrase(point.service)}")
    if round(regret) == 0:
        return f'<td class="cheapest" title="{title}">Cheapest{total}</td>'
    shade = 0.06 + 0.34 * regret / regrets.found[np.isfinite(regrets.found)].max()
    return (
        f'<td style="background: rgba(230,159,0,{shade:.2f})" title="{title}">'
        f"+{units.short_money(round(regret))}{total}</td>"
    )


def _worst(regrets: Regrets, row: int, chosen: bool) -> str:
    if not regrets.finished:
        return "…"
    if failed := int(np.isinf(regrets.found[row]).sum()):
        return f"–<small>fails in {failed} of {len(regrets.scenarios)}</small>"
    worst = regrets.units.short_money(round(regrets.found[row].max()))
    return worst + "<small>Holds up best</small>" * chosen
