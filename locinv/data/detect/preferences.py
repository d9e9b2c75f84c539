"""Choices between columns that can be made only once every sheet is matched."""

import numpy as np

from locinv.data.answers import MATRICES
from locinv.data.columns import KEYS, TABLES
from locinv.data.detect.match import Context
from locinv.data.formats.grid import equals
from locinv.data.problems import Remedy
from locinv.data.text import key


def prefer_demands_unit(context: Context) -> None:
    """Of "Max weight" and "Max volume", the one that goes with the column of demand."""
    demand = [m for m in context.matches if "demand" in m.columns]
    unit = key(demand[0].header("demand")) if demand else ""
    for match in context.matches if unit in ("weight", "volume") else ():
        found = match.layout.candidates(TABLES[match.table])
        for name in {"capacity", "handling_cost"} - match.chosen:
            positions = [j for _, j in found.get(name, [])]
            fitting = [j for j in positions if unit in key(match.layout.headers[j])]
            if len(positions) > 1 and len(fitting) == 1:
                match.columns[name] = fitting[0]
                why = f"demand is read from {demand[0].header('demand')}"
                match.left_out |= {j: why for j in positions if j != fitting[0]}


def prefer_fixed_cost_to_opening_cost(context: Context) -> None:
    """In the literature on facility location, the opening cost is the fixed cost."""
    given = {name for m in context.matches for name in (*m.columns, *m.across, *m.chosen)}
    if {*given, *context.answers.fill} & {"fixed_cost", "closing_cost", "existing"}:
        return
    for match in (m for m in context.of("dcs") if "opening_cost" in m.columns.keys() - m.chosen):
        if "opening" in key(header := match.header("opening_cost")):
            match.columns["fixed_cost"] = match.columns.pop("opening_cost")
            context.findings.guess(
                f"Column {header} of {match.sheet.label} is the yearly fixed cost, as nothing else "
                "gives that.",
                "If it is paid once, give the fixed cost too.",
                Remedy("fill", "VALUE", "fixed_cost"),
            )


def prefer_names_to_codes(context: Context) -> None:
    """Names read better on a map, and will do where no other table refers to the codes."""
    for match in (m for m in context.matches if m.table in (*KEYS, "suppliers") and not m.is_piece):
        name, layout = TABLES[match.table][0].name, match.layout
        referring = [m for m in context.matches if m.table not in (match.table, "locations")]
        uses = ("dc", "current_dc") if name == "dc" else (name,)
        if name in match.chosen or any(
            m.role in MATRICES or (m.columns.keys() & uses and m.layout is not layout)
            for m in referring
        ):
            continue
        rows = np.arange(layout.first_row, len(match.grid))
        for _, j in layout.candidates(TABLES[match.table]).get(name, []):
            if j in match.spare and key(layout.headers[j]).endswith("name"):
                texts = match.grid.cells(rows[match.grid.filled(rows, match.columns[name])], j).text
                if len(texts.unique()) == len(texts) and not equals(texts, "").any():
                    match.left_out[match.columns[name]] = f"{layout.titles[j]} names the rows"
                    match.columns[name] = j
