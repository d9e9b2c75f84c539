"""The settings, from their table of one row."""

import math
from typing import Any, get_args

import numpy as np

from locinv.data.columns import SETTINGS
from locinv.data.detect.match import Context
from locinv.data.detect.table import Table
from locinv.data.reshape.network import Network
from locinv.data.text import key
from locinv.model import CapacityRule, InputError, Settings, z_of
from locinv.places import find_country

_SAME_Z = 0.01
_CHOICES = {
    "capacity_rule": {rule: rule for rule in get_args(CapacityRule)},
    "display_distance": dict.fromkeys(("km", "kilometres", "kilometers"), "km")
    | dict.fromkeys(("mi", "mile", "miles"), "mi"),
}
_SIGNS = {"dollars": "$", "pesos": "$", "yen": "¥", "crowns": "kr"}  # each of several currencies


def settings_of(network: Network, context: Context) -> Settings:
    table, findings = network.settings, context.findings
    given: dict[str, Any] = _units_in_the_files(network, context)
    for column in (column for column in SETTINGS if column.name in table):
        if column.kind == "number":
            if not math.isnan(value := float(table[column.name][0])):
                given[column.name] = value
        elif column.name not in _CHOICES:
            if text := table.texts(column.name)[0]:
                given[column.name] = text
        elif choice := _CHOICES[column.name].get(key(table.texts(column.name)[0])):
            given[column.name] = choice
        else:
            fix = f"Type {' or '.join(dict.fromkeys(_CHOICES[column.name].values()))}."
            table.cells[column.name].refuse(np.ones(1, bool), f"{{}} is not a {column.name}.", fix)
    try:
        if "service_level" in given:
            z = z_of(given.pop("service_level"))
            if abs(given.setdefault("z", z) - z) > _SAME_Z:
                raise InputError(f"z is {given['z']:g}, but the service_level means z = {z:.3f}.")
        settings = Settings(**given)
    except InputError as error:
        findings.problems.append(table.problem(str(error), "Correct it, or leave it out."))
        return Settings()
    findings.units = settings.units
    return settings


def _units_in_the_files(network: Network, context: Context) -> dict[str, Any]:
    """Results are worded as the headers and cells were, unless the settings say otherwise."""
    units = {}
    if currency := context.basis.currency or context.value_currency:
        units["currency"] = _SIGNS.get(currency, currency)
    if unit_name := context.basis.unit_name:
        units["unit_name"] = unit_name
    lengths = [table.length_unit for table in (network.lanes, network.rates) if table is not None]
    lengths.append(context.answers.distance_unit)
    if "mi" in lengths or (_is_american(network.customers) and not any(lengths)):
        units["display_distance"] = "mi"
    return units


def _is_american(customers: Table | None) -> bool:
    if customers is None or "country" not in customers:
        return False
    return {find_country(name) for name in set(customers.texts("country"))} == {"US"}
