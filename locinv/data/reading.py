"""Files to an instance, with everything that there is to say about them."""

import os
import warnings
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

from locinv.data.answers import Answers
from locinv.data.detect import recognition
from locinv.data.detect.matching import Matching, match_sheets
from locinv.data.formats.sources import Source, files_at, open_files
from locinv.data.limits import check_size
from locinv.data.problems import DataError, DataWarning, Findings, Problem, Remedy
from locinv.data.validate import places
from locinv.data.validate.lanes import Geometry, read_lanes
from locinv.data.validate.numeric_checks import Context
from locinv.data.validate.plausibility import misplaced, suspicions
from locinv.data.validate.records import Records
from locinv.data.validate.settings import read_settings
from locinv.model import Customers, Dcs, Instance
from locinv.model.routes import Coordinates


@dataclass(frozen=True)
class Reading:
    """How the files were read. There is an instance if, and only if, there is no problem."""

    instance: Instance | None
    findings: Findings
    matching: Matching
    # As far as they could be read, for a preview. A figure that is missing or wrong is NaN.
    customers: Customers | None
    dcs: Dcs | None
    coordinates: Coordinates | None


def read(path: str | os.PathLike[str], **answers: Any) -> Instance:
    """Read an instance from a folder of tables, a zip of them or a workbook.

    Files that cannot be used raise `InputError`, which lists every problem. What is suspicious
    gives a `DataWarning`. The keywords are the fields of `Answers`, such as `decimal="comma"`,
    `columns={"customers.demand": "Units"}` and `fill={"holding_cost": 2.5}`.
    """
    reading = examine_path(Path(path), Answers(**answers))
    if reading.instance is None:
        raise DataError(*reading.findings.problems)
    for warning in reading.findings.warnings:
        warnings.warn(str(warning), DataWarning, stacklevel=2)
    return reading.instance


def examine_path(path: Path, answers: Answers) -> Reading:
    source = open_files(files_at(path), answers.encoding)
    reading = examine(source, answers, path.resolve().name if path.is_dir() else path.stem)
    for name in sorted(answers.fill.keys() - reading.findings.questions.keys()):
        message = f"The value given for {name} is not used, as the files do not lack it."
        reading.findings.warnings.append(Problem(message))
    return reading


def examine(source: Source, answers: Answers, name: str) -> Reading:
    """Read as much as can be read. Only the limits, and answers that make no sense, raise."""
    findings = Findings(list(source.problems), list(source.warnings))
    matching = match_sheets(source.sheets, answers, findings)
    reading = _assemble(Context(matching, answers, findings), not source.problems)
    if reading.coordinates == "geographic" and reading.customers and reading.dcs:
        findings.warnings += misplaced(reading.customers, reading.dcs)
    findings.problems = _in_order(findings.problems)
    findings.warnings = _in_order(findings.warnings)
    findings.assumptions = list(dict.fromkeys(findings.assumptions))
    if reading.instance is None or findings.problems:
        return replace(reading, instance=None)
    instance = replace(reading.instance, name=name, assumptions=tuple(findings.assumptions))
    findings.warnings += suspicions(instance)
    return replace(reading, instance=instance)


def _assemble(context: Context, all_opened: bool) -> Reading:
    """Each table is read whatever is wrong with the others, so that all problems show at once.

    Unless all files were opened, a table that is missing may be in one that was not.
    """
    findings, matching = context.findings, context.matching
    for match in matching.of("assumptions"):
        records = Records(context, match)
        findings.assumptions[:0] = (
            records.texts("assumption") if records.require("assumption") else ()
        )

    customer_rows, dc_rows = (
        _records(context, table, all_opened) for table in ("customers", "dcs")
    )
    customer_names = dc_names = customers = dcs = levels = geometry = None
    if customer_rows is not None:
        customer_names = places.read_names(customer_rows, "customer", "customer")
    if dc_rows is not None:
        dc_names = places.read_names(dc_rows, "dc", "DC")
    has_lanes = not all_opened or any(_gives_lanes(role) for role in matching.roles.values())
    if customer_rows is not None and dc_rows is not None:
        check_size(len(customer_rows), len(dc_rows), 0 if has_lanes else None)
        geometry = _geometry(customer_rows, dc_rows, has_lanes)

    if customer_rows is not None:
        location = geometry.customers if geometry else None
        customers = places.read_customers(customer_rows, customer_names, dc_names, location)
    if dc_rows is not None:
        dcs = places.read_dcs(dc_rows, dc_names, geometry.dcs if geometry else None)
        for match in matching.of("levels"):
            levels = places.read_levels(Records(context, match), dc_rows, dc_names, dcs)
        if all_opened and "levels" not in matching.roles.values():
            levels = places.single_levels(dc_rows)
    lanes = read_lanes(context, dc_names, customer_names, geometry)
    settings = read_settings(context, lanes, from_coordinates=bool(geometry) and not has_lanes)

    instance, coordinates = None, geometry.kind if geometry else None
    if customers is not None and dcs is not None and levels is not None:
        check_size(len(customers), len(dcs), 0 if lanes is None else len(lanes))
        instance = Instance(customers, dcs, levels, lanes, settings, coordinates)
    return Reading(instance, findings, matching, customers, dcs, coordinates)


def _records(context: Context, table: str, all_opened: bool) -> Records | None:
    for match in context.matching.of(table):
        return Records(context, match)
    given = any(table in recognition.tables_of(role) for role in context.matching.roles.values())
    if all_opened and not given:
        example = "customer and demand" if table == "customers" else "dc and holding_cost"
        context.findings.problems.append(
            Problem(
                f"There is no {table} table.",
                f"Add {table}.csv, with columns such as {example}, or say which file holds it.",
                remedies=(Remedy("tables", table, "FILE"),),
            )
        )
    return None


def _gives_lanes(role: str) -> bool:
    return role == recognition.MATRIX or "lanes" in recognition.tables_of(role)


def _geometry(customers: Records, dcs: Records, has_lanes: bool) -> Geometry | None:
    """Coordinates count only if both tables have the same kind."""
    for kind, axes in places.AXES.items():
        if all(any(axis in records for axis in axes) for records in (customers, dcs)):
            return Geometry(kind, *(places.read_location(r, kind) for r in (dcs, customers)))
    located = [
        records
        for records in (customers, dcs)
        if any(axis in records for axes in places.AXES.values() for axis in axes)
    ]
    fix = "Give both tables lat and lon, or both x and y"
    if not has_lanes:
        message = (
            "There is no lanes table, and customers and DCs do not have coordinates of one kind."
        )
        customers.findings.problems.append(Problem(message, f"{fix}, or add lanes.csv."))
    elif located:
        message = "Its coordinates are left out, as the other table has none of their kind."
        customers.findings.warnings.append(
            located[0].match.problem(message, f"{fix}, to see a map.")
        )
    return None


def _in_order(problems: list[Problem]) -> list[Problem]:
    """File by file and row by row, each once."""
    files = {file: i for i, file in enumerate(dict.fromkeys(p.file for p in problems))}
    once = {(p.file, p.row, p.column, p.message): p for p in problems}
    return sorted(once.values(), key=lambda p: (files[p.file], p.row or 0))
