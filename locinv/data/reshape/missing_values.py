"""What no file gives: the user's one value for all rows, a starter value, or a problem.

Neither a starter value nor going without ever takes the place of a column that may hold the figure.
"""

import math

import numpy as np

from locinv.data.columns import COLUMNS, SETTINGS, TABLES, VARIABILITY
from locinv.data.detect import recognition
from locinv.data.detect.match import Context, Match
from locinv.data.detect.table import Table
from locinv.data.detect.unmatched_columns import ask_which, could_be, holds_figures, resembles
from locinv.data.findings import Question
from locinv.data.problems import Problem, Remedy, quote
from locinv.data.reshape import starter_values
from locinv.data.reshape.network import Network
from locinv.data.reshape.requirements import require_column
from locinv.data.reshape.supply import settle_terms
from locinv.data.starter_values import sentence
from locinv.data.text import stem_set, stems
from locinv.model import Settings

_OPTIONAL = ("handling_cost", "opening_cost", "closing_cost")  # they are filled only on request
_UNKNOWN = math.nan, ""  # a starter value that waits for some other problem to be settled
_EACH = {
    "customers": "customer",
    "lanes": "lane",
    "dcs": "DC",
    "levels": "DC",
    "suppliers": "supplier",
    "inbound": "inbound lane",
}
_SHEETS = {
    "customers": ("customers",),
    "lanes": ("lanes",),
    "dcs": ("dcs", "levels"),
    "levels": ("levels", "dcs"),
    "suppliers": ("suppliers",),
    "inbound": ("inbound",),
}


def fill_demand(customers: Table, settings: Table, context: Context) -> None:
    """Before demand is made yearly, as a spread that is filled in is that of one period."""
    history = bool(context.of("orders"))
    if (
        "demand" not in customers
        and not history
        and not _given(customers, "demand", settings, context)
    ):
        unread = [j for m in context.of("customers") for j in m.spare if holds_figures(m.layout, j)]
        elsewhere = len(context.of("customers")) > 1 or unread or "value" in customers
        if context.answers.assume and not elsewhere and _may_default(customers, "demand", context):
            _start(customers, "demand", *starter_values.DEMAND, context)
            message = "It gives no demand, so each row is a customer with the same demand."
            fix = "If these are sites, add a file of customers."
            context.findings.warnings.append(customers.problem(message, fix))
        else:
            require_column(customers, "demand", context)
    if not any(name in customers for name in VARIABILITY) and (
        "demand" in customers or not history
    ):
        name = next(
            (n for n in VARIABILITY if n in context.answers.fill or n in settings), "demand_cv"
        )
        if not _given(customers, name, settings, context):
            _default(customers, name, starter_values.VARIABILITY, context)
    if "promised_days" not in customers:
        _given(customers, "promised_days", settings, context)


def fill_missing(network: Network, context: Context) -> None:
    answers, lanes, settings = context.answers, network.lanes, network.settings
    figures = [
        *((network.dcs, name) for name in ("holding_cost", "order_cost")),
        *settle_terms(network),
        *((network.levels, name) for name in ("capacity", "fixed_cost")),
        *((network.dcs, name) for name in _OPTIONAL if name in answers.fill or name in settings),
    ]
    missing = [
        (table, name)
        for table, name in figures
        if table is not None and name not in table and not _given(table, name, settings, context)
    ]
    if lanes is not None:
        for name in ("unit_cost", "transit_days"):
            needed = name == "unit_cost" and "distance_km" not in lanes
            if name not in lanes and (needed or name in answers.fill):
                _given(lanes, name, settings, context)
        if "unit_cost" not in lanes and "distance_km" not in lanes:
            message = "There is no column unit_cost, and no distance to price the lanes by."
            remedy = Remedy("columns", "HEADER", "lanes.unit_cost")
            context.findings.problems.append(
                lanes.problem(message, "Add one, or say which column holds it.", remedy)
            )
    rates = _fill_settings(network, context)
    _fill_delivery_size(network, context)

    wanted = [*(name for _, name in missing), *rates]
    starters = starter_values.scaled_to(network, wanted, context) if answers.assume else {}
    for table, name in missing:
        _default(table, name, starters.get(name, _UNKNOWN), context)
    if answers.assume:
        for name in rates:
            _start(settings, name, *starters.get(name, _UNKNOWN), context)
    elif rates:
        values = ", ".join(f"{COLUMNS[n].label.lower()} {_usual(n, settings):g}" for n in rates)
        context.findings.guess(
            f"Lanes are worked out from distance with defaults: {values}.",
            "Give your own as settings.",
            Remedy("fill", "VALUE", rates[0]),
        )
    for name in (n for n in settings.cells if COLUMNS[n] not in SETTINGS):
        if ("fill", name) not in context.findings.questions:
            message = f"The setting {name} is not used, as another table gives it."
            context.findings.warnings.append(settings.problem(message, ""))


def _fill_settings(network: Network, context: Context) -> list[str]:
    """The user's values override the file's. Returns the rates that are needed and not given."""
    settings, findings, fill = network.settings, context.findings, context.answers.fill
    filled = [column.name for column in SETTINGS if column.name in fill]
    for name in ("z", "service_level") if {"z", "service_level"} & set(filled) else ():
        settings.values.pop(name, None)
    for name in filled:
        settings[name] = np.full(1, fill[name])
        findings.ask(_question(name))
        findings.assumptions.append(f"{COLUMNS[name].label} is {fill[name]:g}.")
    default = Settings()
    if "delay_penalty" not in settings:
        findings.ask(_question("delay_penalty", default.delay_penalty))
        findings.assumptions.append(
            f"The late-delivery penalty is {default.delay_penalty:g} per unit per day late, "
            "the default."
        )
    if "z" not in settings and "service_level" not in settings:
        findings.ask(_question("service_level", round(default.service_level, 3)))
        findings.assumptions.append(
            f"Safety factor (z) is {default.z:g}, the default: a service level of "
            f"{default.service_level:.1%}."
        )
    one_off = network.dcs and any(name in network.dcs for name in ("opening_cost", "closing_cost"))
    if one_off and "payback_years" not in settings:
        findings.ask(_question("payback_years", default.payback_years))
        findings.assumptions.append(
            f"One-off costs are spread over {default.payback_years:g} years, the default."
        )
    rates = [name for name in _rates_used(network) if name not in settings]
    for name in rates:
        findings.ask(_question(name, _usual(name, settings)))
    return rates


def _rates_used(network: Network) -> list[str]:
    lanes, bands, rates = network.lanes, network.rates, list[str]()
    between_points = not network.has_lanes and network.coordinates is not None
    if between_points or (lanes is not None and "distance_km" in lanes):
        given = {name for table in (lanes, bands) if table is not None for name in table.values}
        rates += ["cost_per_unit_km"] * ("unit_cost" not in given)
        rates += ["km_per_day", "handling_days"] * ("transit_days" not in given)
        rates += ["road_factor"] * between_points
    if network.inbound_by_distance:
        rates += ["inbound_cost_per_unit_km", "km_per_day", "road_factor"]
    return list(dict.fromkeys(rates))


def _usual(name: str, settings: Table) -> float:
    """The value of a rate that is not given. Inbound freight then costs what outbound does."""
    name = name.removeprefix("inbound_")
    return float(settings[name][0] if name in settings else getattr(Settings(), name))


def _fill_delivery_size(network: Network, context: Context) -> None:
    customers, settings = network.customers, network.settings
    charged = "min_charge" in settings and settings["min_charge"][0] > 0
    if customers is None or "delivery_size" in customers:
        return
    if charged or "delivery_size" in context.answers.fill or "delivery_size" in settings:
        _given(customers, "delivery_size", settings, context)
        require_column(customers, "delivery_size", context)


def _given(table: Table, name: str, settings: Table, context: Context) -> bool:
    """Fill the column with the value that the user or the settings give, if there is one."""
    findings, label = context.findings, COLUMNS[name].label
    in_settings = float(settings[name][0]) if name in settings else None
    findings.ask(_question(name, in_settings))
    value = context.answers.fill.get(name, in_settings)
    if value is None:
        return False
    table[name] = np.full(len(table), value)
    source = "" if name in context.answers.fill else f", as {settings.label} says"
    note = f"{label} is {value:,.10g} for every {_EACH[table.name]}{source}."
    findings.assumptions.append(
        f"No DC has a limit on its capacity{source}." if math.isinf(value) else note
    )
    for match, positions in _likely_columns(table, name, context):
        message = f"It is left out, though it looks like {name}, which is filled in."
        remedies = ask_which(match, COLUMNS[name], positions)[:1]
        findings.warnings.append(
            match.problem(
                message, "If that is what it holds, say so.", *remedies, column=positions[0]
            )
        )
    return True


def _default(table: Table, name: str, starter: tuple[float, str], context: Context) -> None:
    answers, findings = context.answers, context.findings
    if not (answers.assume or answers.leave_out):
        alternatives = "demand_std, demand_variance or " * (name == "demand_cv")
        require_column(table, name, context, alternatives)
    elif not _may_default(table, name, context):
        return
    elif name == "capacity":
        table[name] = np.full(len(table), np.inf)
        findings.assumptions.append("No DC has a limit on its capacity, as no file gives one.")
    elif answers.assume:
        _start(table, name, *starter, context)
    else:
        table[name] = np.zeros(len(table))
        findings.assumptions.append(f"{COLUMNS[name].label} is left out of the model: it is 0.")


def _start(table: Table, name: str, value: float, reason: str, context: Context) -> None:
    table[name] = np.full(len(table), value)
    if math.isnan(value):
        return
    context.findings.ask(_question(name, value))
    context.findings.starter_values[name] = value
    context.findings.assumptions.append(sentence(name, value, reason))


def _may_default(table: Table, name: str, context: Context) -> bool:
    """Not while a column or a sheet looks like it. Other unread figures get a warning."""
    findings, column, reported = context.findings, COLUMNS[name], len(context.findings.problems)
    for match, positions in _likely_columns(table, name, context):
        answer = ask_which(match, column, positions)
        message = f"It may hold {name}, so that is not filled in."
        fix = f"Say whether it does. {column.label}: {column.help}"
        none = answer[0]._replace(value="")
        findings.problems.append(match.problem(message, fix, *answer, none, column=positions[0]))
    for layout in (x for x, role in context.roles.items() if role == recognition.UNKNOWN):
        called = stem_set(column.keywords) & set(stems(layout.sheet.name))
        held = any(resembles(layout, j, column) for j in range(min(len(layout.headers), 200)))
        if (called or held) and name in ("demand", "capacity", "fixed_cost", "holding_cost"):
            label, role = (
                layout.sheet.label,
                _SHEETS[table.name][-1 if table.name == "levels" else 0],
            )
            remedies = Remedy("tables", role, label), Remedy("tables", "ignore", label)
            message = f"It is not recognised, and may hold {name}, so that is not filled in."
            findings.problems.append(
                Problem(
                    message, "Say which table it is, or leave it out.", label, remedies=remedies
                )
            )
    for match in (m for kind in _SHEETS[table.name] for m in context.of(kind) if not m.role):
        known = {j for other in COLUMNS.values() if other.keywords for j in could_be(match, other)}
        if odd := [j for j in _unread(match) if j not in known and holds_figures(match.layout, j)]:
            names = ", ".join(quote(match.layout.titles[j]) for j in odd[:10])
            message = (
                f"These columns hold figures and are not read, while others are filled in: {names}."
            )
            findings.warnings.append(match.problem(message, "If one is an input, say which."))
    return len(findings.problems) == reported


def _unread(match: Match) -> list[int]:
    read = {
        j for other in match.context.matches if other.layout is match.layout for j in other.used
    }
    return [j for j in match.spare[:200] if j not in read]


def _likely_columns(table: Table, name: str, context: Context) -> list[tuple[Match, list[int]]]:
    """Unless the user has said that no column holds it."""
    sheets = [m for kind in _SHEETS[table.name] for m in context.of(kind) if not m.role]
    names = VARIABILITY if name in VARIABILITY else (name,)
    found = []
    for match in sheets:
        positions = [j for own in names for j in could_be(match, COLUMNS[own])]
        if match.chosen.intersection(names):
            ask_which(match, COLUMNS[name], positions)
        elif positions and name in (column.name for column in TABLES[match.table]):
            found.append((match, positions))
    return found


def _question(name: str, default: float | None = None) -> Question:
    labels = {
        "demand": "One demand for all",
        "cost_per_unit_km": "Transport rate per km",
        "inbound_cost_per_unit_km": "Inbound rate per km",
    }
    label = labels.get(name, COLUMNS[name].label)
    return Question("fill", label, name, default=default, help=COLUMNS[name].help)
