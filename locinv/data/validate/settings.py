"""The settings, from their table and from the values that the user gives."""

import difflib
import math
from typing import Any, get_args

import numpy as np

from locinv.data.columns import COLUMNS, SETTINGS
from locinv.data.detect import headers
from locinv.data.problems import Problem, Remedy, quote
from locinv.data.validate.identifiers import refuse_repeats
from locinv.data.validate.numeric_checks import Context, read_figures
from locinv.data.validate.records import Records
from locinv.model import CapacityRule, InputError, Lanes, Settings, z_of

_NAMES = [column.name for column in SETTINGS]
_SAME_Z = 0.01


def read_settings(context: Context, lanes: Lanes | None, *, from_coordinates: bool) -> Settings:
    findings, given = context.findings, dict[str, Any]()
    for match in context.matching.of("settings"):
        given = _from_table(Records(context, match))
    in_file = set(given)

    filled = {name: float(v) for name, v in context.answers.fill.items() if name in _NAMES}
    if "z" in filled or "service_level" in filled:
        given = {name: v for name, v in given.items() if name not in ("z", "service_level")}
    given |= filled
    findings.assumptions += [f"{COLUMNS[name].label} is {v:g}." for name, v in filled.items()]
    rates = _rates_used(lanes) if lanes is not None or from_coordinates else []
    defaults = {name: getattr(Settings(), name) for name in rates if name not in in_file}
    findings.questions |= dict.fromkeys(filled) | defaults
    if assumed := [name for name in defaults if name not in given]:
        values = ", ".join(f"{COLUMNS[name].label.lower()} {defaults[name]:g}" for name in assumed)
        findings.guess(
            f"Lanes are worked out from distance with defaults: {values}.",
            "Give your own as settings.",
            Remedy("fill", "VALUE", assumed[0]),
        )
    try:
        if "service_level" in given:
            z = z_of(given.pop("service_level"))
            if abs(given.setdefault("z", z) - z) > _SAME_Z:
                raise InputError(f"z is {given['z']:g}, but the service_level means z = {z:.3f}.")
        return Settings(**given)
    except InputError as error:
        file = "".join(match.sheet.label for match in context.matching.of("settings"))
        findings.problems.append(Problem(str(error), "Correct it, or leave it out.", file))
        return Settings()


def _rates_used(lanes: Lanes | None) -> list[str]:
    cost, time = ["cost_per_unit_km"], ["km_per_day", "handling_days"]
    if lanes is None:
        return [*cost, *time, "road_factor"]
    if lanes.distance_km is None:
        return []
    return cost * (lanes.unit_cost is None) + time * (lanes.transit_days is None)


def _from_table(records: Records) -> dict[str, Any]:
    if not all([records.require("setting"), records.require("value")]):
        return {}
    if not len(records):
        message = "The table has no rows, so every setting has its default."
        records.findings.warnings.append(records.match.problem(message, ""))
    texts = records.texts("setting")
    names = [next(iter(headers.match_columns([text], SETTINGS)), None) for text in texts]
    keys = np.array([_NAMES.index(name) if name else -1 for name in names], dtype=np.int64)

    def advice(i: int) -> str:
        for nearest in difflib.get_close_matches(texts[i][:100].lower(), _NAMES, 1):
            return f"Did you mean {quote(nearest)}?"
        return f"The settings are {', '.join(_NAMES)}."

    records.select("setting").refuse(keys < 0, "{} is not a setting.", advice)
    refuse_repeats(records.select("setting"), keys, "The setting {} is a duplicate.")

    given: dict[str, Any] = {}
    for i, name in enumerate(names):
        cell = records.select("value", slice(i, i + 1))
        if name == "capacity_rule":
            rule = headers.key(cell.cells.text[0].as_py())
            if rule in get_args(CapacityRule):
                given[name] = rule
            else:
                message, fix = "{} is not a capacity_rule.", "Type throughput or storage."
                cell.refuse(np.ones(1, bool), message, fix)
        elif name and not math.isnan(value := float(read_figures(cell, COLUMNS[name])[0])):
            given[name] = value
    return given
