"""The customers, the DCs and their levels, from their standard tables."""

import numpy as np

from locinv.data.columns import key_of
from locinv.data.detect.contents import EXISTING, NO, STATUSES, YES
from locinv.data.detect.identifiers import Names, codes_of, pair_keys, refuse_repeats
from locinv.data.detect.match import Context
from locinv.data.detect.table import Table
from locinv.data.formats.grid import ERRORS, equals, matches
from locinv.data.problems import Remedy, quote
from locinv.data.reshape.requirements import require_column, require_rows
from locinv.data.text import key, stem_set, stems
from locinv.model import Customers, Dcs, Levels
from locinv.model.arrays import Bools, Floats
from locinv.model.tables import Status
from locinv.model.wording import counted, listed

ONLY_LEVEL = "1"
_FLAG_HEADERS: dict[str, tuple[Status, Status]] = {
    "closed excluded inactive forbidden": ("closed", "candidate"),
    "fixed forced mandatory must required open": ("open", "candidate"),
    "active available enabled include included use allowed candidate": ("candidate", "closed"),
}


def names_of(table: Table, context: Context) -> Names | None:
    column = key_of(table.name)
    what = "DC" if column == "dc" else column
    if not require_column(table, column, context):
        return None
    if not require_rows(table, f"Add a row for each {what}.", context):
        return None
    if column in table.cells:  # names that we made are there and differ
        empty = equals(table[column], "")
        fix = f"Type the {what}'s name or code, or delete the row."
        table.cells[column].refuse(empty, "The cell is empty.", fix)
        keys = np.where(empty | matches(table[column], ERRORS), -1, codes_of(table[column]))
        refuse_repeats(table.cells[column], keys, f"The {what} {{}} is a duplicate.")
    return Names(what, table.texts(column), table.label)


def customers_of(
    table: Table, names: Names | None, dcs: Names | None, location: Floats | None, context: Context
) -> Customers:
    if "delivery_size" in table.cells:
        message, fix = "A delivery of {} units is none.", "Type the usual size, above 0."
        without = Remedy("columns", "", "customers.delivery_size")
        table.cells["delivery_size"].refuse(table["delivery_size"] == 0, message, fix, without)
    return Customers(
        ids=tuple(names.ids) if names else (),
        demand=_figures(table, "demand"),
        variance=_figures(table, "demand_variance"),
        promised_days=_figures(table, "promised_days", absent=np.inf),
        location=location,
        current_dc=_current_dcs(table, dcs, context) if dcs and "current_dc" in table else None,
        delivery_size=table.values.get("delivery_size"),
        group=table.texts("group") if "group" in table and any(table.texts("group")) else None,
    )


def dcs_of(table: Table, names: Names | None, location: Floats | None, context: Context) -> Dcs:
    return Dcs(
        ids=tuple(names.ids) if names else (),
        holding_cost=_figures(table, "holding_cost"),
        order_cost=_figures(table, "order_cost"),
        shipment_cost=_figures(table, "shipment_cost"),
        inbound_cost=_figures(table, "inbound_cost"),
        lead_time_days=_figures(table, "lead_time_days"),
        status=_status(table, context),
        location=location,
        handling_cost=table.values.get("handling_cost"),
        existing=_existing(table),
        opening_cost=table.values.get("opening_cost"),
        closing_cost=table.values.get("closing_cost"),
    )


def levels_of(
    table: Table, dc_table: Table, names: Names | None, dcs: Dcs, context: Context
) -> Levels:
    figures = _figures(table, "capacity"), _figures(table, "fixed_cost")
    level = (ONLY_LEVEL,) * len(table)
    if table.match is dc_table.match and "level" not in table:
        return Levels(np.arange(len(table)), level, *figures)
    usable = require_column(table, "dc", context)
    if not (usable and require_rows(table, "Add a row for each DC and size.", context) and names):
        return Levels(np.zeros(0, np.int64), (), *figures)

    dc = names.resolve(table.cells["dc"], table["dc"])
    if "level" in table:
        level, empty = table.texts("level"), equals(table["level"], "")
        fix = "Type the level's name or number, or delete the row."
        table.cells["level"].refuse(empty, "The cell is empty.", fix)
        keys = pair_keys(dc, np.where(empty, -1, codes_of(table["level"])))
        refuse_repeats(table.cells["level"], keys, "Level {} of this DC is a duplicate.")
    elif len(set(dc.tolist())) < len(dc):
        context.findings.problems.append(
            table.problem(
                "There is no column level, and a DC has several rows.",
                "Add one that names the sizes, say which column does, or leave the table out.",
                Remedy("columns", "HEADER", "levels.level"),
                Remedy("tables", "ignore", table.label),
            )
        )
    has_level = np.isin(names.find(dc_table["dc"]), dc) | equals(dc_table["dc"], "")
    dc_table.cells["dc"].refuse(
        (~has_level & (np.array(dcs.status) != "closed"))[: len(dc_table.cells["dc"].rows)],
        f"{{}} has no capacity level in {table.label}.",
        "Add a level for it, or set its status to closed.",
    )
    return Levels(dc, level, *figures, table.values.get("handling_cost"))


def _figures(table: Table, name: str, absent: float = np.nan) -> Floats:
    return np.array(table[name], np.float64) if name in table else np.full(len(table), absent)


def _current_dcs(table: Table, dcs: Names, context: Context) -> tuple[str, ...] | None:
    """A column of the user's must name a DC for each customer. An order history may not."""
    if "current_dc" in table.cells:
        rows = dcs.resolve(table.cells["current_dc"], table["current_dc"])
        return tuple(dcs.ids[j] for j in rows)
    rows, idle = dcs.find(table["current_dc"]), _figures(table, "demand") == 0
    if (unknown := (rows < 0) & ~idle).any():
        names = sorted({quote(name) for name in table.take(unknown).texts("current_dc") if name})
        lacking = f"{dcs.file} lacks {listed(names)}" if names else "the orders name no DC"
        customers = counted(int(unknown.sum()), "customer")
        context.findings.guess(
            f"Today's network is left out: for {customers}, {lacking}.",
            "Add what is missing, to compare with today.",
        )
        return None
    return tuple(dcs.ids[j] for j in np.where(rows < 0, rows.max(), rows))


def _existing(table: Table) -> Bools | None:
    """A column of its own says so, or the word among the statuses."""
    if "existing" not in table:
        words = [key(text) for text in table.texts("status")] if "status" in table else []
        return np.array(words) == "existing" if "existing" in words else None
    words, selection = [text.lower() for text in table.texts("existing")], table.cells["existing"]
    unknown = ~np.isin(words, list(EXISTING)) & ~matches(table["existing"], ERRORS)
    message, without = (
        "{} does not say whether the DC exists.",
        Remedy("columns", "", "dcs.existing"),
    )
    selection.refuse(unknown, message, "Type yes or no.", without)
    if empty := words[: len(selection.rows)].count(""):
        note = f"{selection.where} has empty cells ({empty:,}), which are read as no."
        selection.findings.assumptions.append(note)
    return np.array([EXISTING.get(word, False) for word in words])


def _flag_meanings(header: str) -> dict[str, Status]:
    """What yes and no stand for depends on the question in the header."""
    for words, (yes, no) in _FLAG_HEADERS.items():
        if stem_set(words).intersection(stems(header)):
            return dict.fromkeys(YES, yes) | dict.fromkeys(NO, no)
    return {}


def _status(table: Table, context: Context) -> tuple[Status, ...]:
    if "status" not in table:
        return tuple("candidate" for _ in range(len(table)))
    selection = table.cells["status"]
    known = {word: status for status, words in STATUSES.items() for word in words.split()}
    # In anyLogistix a site that is included must open; elsewhere it is merely in the model.
    must_open = key(selection.match.header("status")) == "inclusiontype"
    known |= {"": "candidate", "include": "open" if must_open else "candidate"}
    known |= _flag_meanings(selection.match.header("status"))
    texts = table.texts("status")
    words = [key(text) or text for text in texts]
    unknown = ~np.isin(words, list(known)) & ~matches(table["status"], ERRORS)
    if 1 < unknown.sum() == sum(map(bool, words)):  # another kind of status: one problem says it
        first = int(unknown.argmax())
        fix = "Use those words, or leave the column out."
        message = f"Its values, such as {quote(texts[first])}, are not candidate, open or closed."
        context.findings.problems.append(
            selection.problem(first, message, fix, Remedy("columns", "", "dcs.status"))
        )
    else:
        selection.refuse(unknown, "{} is not a status.", "Type candidate, open or closed.")
    pairs = dict(zip(texts, words, strict=True)).items()
    if others := [
        f"{quote(text)} is {known[word]}"
        for text, word in pairs
        if word and known.get(word, word) != word
    ]:
        context.findings.assumptions.append(f"{selection.where}: {listed(others)}.")
    return tuple(known.get(word, "candidate") for word in words)
