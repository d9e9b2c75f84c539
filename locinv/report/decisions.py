"""The report's section for each decision that has been worked out."""

import pandas as pd

from locinv.analysis.comparison import site_difference
from locinv.analysis.decide import Alternatives, Decision, PathFromToday, Regrets
from locinv.charts.decisions import SAVINGS, SmallMaps, savings_by_step
from locinv.charts.formats import percent, signed
from locinv.model import Instance
from locinv.report.document import Block, Markup, Panels, Section, bullets
from locinv.report.headers import header_of
from locinv.report.regret_table import failures, regret_note, regret_table


def decision_section(decision: Decision, data: Instance) -> Section:
    """`data` is the instance that it was worked out on, with no scenario applied."""
    if isinstance(decision, Alternatives):
        title, blocks = "Alternatives", _alternatives(decision, data)
    elif isinstance(decision, Regrets):
        title, blocks = "Which network holds up", _regrets(decision)
    else:
        title, blocks = "The path from today", _path(decision)
    proven, not_proven = decision.evidence()
    evidence: list[Block] = [
        "What is proven:",
        bullets(proven),
        "What is not proven:",
        bullets(not_proven),
    ]
    return Section(title, [decision.summary(), *blocks, *evidence])


def _alternatives(found: Alternatives, data: Instance) -> list[Block]:
    if not found.points:
        return []
    (first, *others), maps = found.points, SmallMaps(data, found.points)
    figures = {f"1: {found.units.money(round(first.cost))} a year": maps.of(first, None)}
    for n, point in enumerate(others, start=2):
        title = f"{n}: {signed(round(point.cost - first.cost), found.units.money)}"
        figures[title] = maps.of(point, site_difference(first.levels, point.levels))
    return [Panels(figures, columns=3), _to_read(found)]


def _regrets(found: Regrets) -> list[Block]:
    return [Markup(regret_table(found)), regret_note(found), bullets([*failures(found)])]


def _path(found: PathFromToday) -> list[Block]:
    if not (steps := found.steps):
        return []
    chart = (
        [] if steps[-1].share is None else [Panels({SAVINGS: savings_by_step(found)}, columns=1)]
    )
    return [*chart, found.origin_note(), _to_read(found)]


def _to_read(found: Alternatives | PathFromToday) -> pd.DataFrame:
    table = found.table().drop(columns=["lower_bound", "transit_days"], errors="ignore")
    if "network" in table:  # numbered as the maps are
        table["network"] = range(1, len(table) + 1)
        table = table.rename(columns={"opens": "Adds to the first", "closes": "Drops from it"})
    for name in table.columns.intersection(["on_time_share", "share_of_saving"]):
        table[name] = table[name].map(percent, na_action="ignore")
    return table.rename(columns=lambda name: header_of(name, found.units))
