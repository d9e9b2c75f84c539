"""The settings, from their table of one row."""

import math
from typing import Any, get_args

import numpy as np

from locinv.data.columns import SETTINGS
from locinv.data.detect.table import Table
from locinv.data.findings import Findings
from locinv.data.text import key
from locinv.model import CapacityRule, InputError, Settings, z_of

_SAME_Z = 0.01


def settings_of(table: Table, findings: Findings) -> Settings:
    given: dict[str, Any] = {}
    for column in (column for column in SETTINGS if column.name in table):
        if column.kind == "number":
            if not math.isnan(value := float(table[column.name][0])):
                given[column.name] = value
        elif (rule := key(table.texts(column.name)[0])) in get_args(CapacityRule):
            given[column.name] = rule
        else:
            message, fix = "{} is not a capacity_rule.", "Type throughput or storage."
            table.cells[column.name].refuse(np.ones(1, bool), message, fix)
    try:
        if "service_level" in given:
            z = z_of(given.pop("service_level"))
            if abs(given.setdefault("z", z) - z) > _SAME_Z:
                raise InputError(f"z is {given['z']:g}, but the service_level means z = {z:.3f}.")
        return Settings(**given)
    except InputError as error:
        findings.problems.append(table.problem(str(error), "Correct it, or leave it out."))
        return Settings()
