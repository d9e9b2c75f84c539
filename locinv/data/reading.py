"""Files to an instance, with everything that there is to say about them."""

import logging
import os
import warnings
from collections.abc import Mapping
from dataclasses import dataclass, fields, replace
from pathlib import Path
from typing import Any

import pandas as pd

from locinv.data.answers import Answers
from locinv.data.detect.accounting import account_for_everything
from locinv.data.detect.match import Context, OnProgress
from locinv.data.detect.optional_parts import faulty_parts
from locinv.data.detect.tables import detect_tables
from locinv.data.findings import Findings, unused_in_words
from locinv.data.formats.frames import open_frames
from locinv.data.formats.sources import Source, open_path
from locinv.data.problems import DataError, DataWarning, Problem
from locinv.data.reshape.standard_tables import standard_tables
from locinv.data.sheet_summaries import SheetSummary, summarise_sheets
from locinv.data.starter_values import still_assumed
from locinv.data.validate.instance import validate
from locinv.data.validate.plausibility import implausible_figures, implausible_places
from locinv.model import Customers, Dcs, Instance
from locinv.model.routes import Coordinates


@dataclass(frozen=True)
class Reading:
    """How the files were read. There is an instance if, and only if, there is no problem."""

    instance: Instance | None
    findings: Findings
    sheets: list[SheetSummary]
    code_page: str | None  # of the files that are not Unicode, if there are any
    # As far as they could be read, for a preview. A figure that is missing or wrong is NaN.
    customers: Customers | None
    dcs: Dcs | None
    coordinates: Coordinates | None


def read(
    path: str | os.PathLike[str] | pd.DataFrame | Mapping[str, Any], **answers: Any
) -> Instance:
    """Read an instance from a file, a folder of them or a zip; or from DataFrames.

    DataFrames come in a mapping, named as their files would be, and `settings` may be a plain
    mapping. Quantities are per year and times in days, unless a header says otherwise.

    Data that cannot be used raises `InputError`, which lists every problem, and counts rows as a
    spreadsheet does: the header is row 1. What is suspicious gives a `DataWarning`, and what is not
    used is logged. The keywords answer what the data leaves open, such as `assume=True`,
    `columns={"customers.demand": "Units"}` and `fill={"holding_cost": 2.5}`.

    >>> shops = pd.DataFrame({"customer": ["A", "B"], "demand": [90, 40], "x": [0, 300], "y": 0})
    >>> instance = read({"customers": shops}, assume=True, fill={"fixed_cost": 50})
    >>> instance.customers.demand.tolist(), "holding_cost" in instance.starter_values
    ([90.0, 40.0], True)
    """
    if unknown := answers.keys() - (known := [answer.name for answer in fields(Answers)]):
        raise TypeError(f"read() takes no {min(unknown)!r}. It takes: {', '.join(known)}.")
    if isinstance(path, str | os.PathLike):
        reading = examine_path(Path(path), Answers(**answers))
    else:
        frames = path if isinstance(path, Mapping) else {"table": path}
        given = Answers(**{"header_rows": dict.fromkeys(map(str, frames), 1), **answers})
        reading = _with_needless_answers(examine(open_frames(frames), given, "My network"), given)
    if reading.instance is None:
        raise DataError(*reading.findings.problems)
    for line in unused_in_words(reading.findings.unused):
        logging.getLogger("locinv").warning("not used: %s", line)
    for warning in reading.findings.warnings:
        warnings.warn(str(warning), DataWarning, stacklevel=2)
    return reading.instance


def examine_path(path: Path, answers: Answers, on_progress: OnProgress | None = None) -> Reading:
    """For a program or a command, which cannot be asked questions as the dashboard's user can."""
    name = path.resolve().name if path.is_dir() else path.stem
    source = open_path(path, answers.encoding)
    reading, context = _examine(source, answers, name, on_progress, unattended=True)
    if reading.instance is None and (parts := faulty_parts(source, context)):
        without, _ = _examine(*parts.left_out_of(source, answers), name, None, unattended=True)
        if without.instance is not None:
            parts.report(without.findings)
            noted = replace(without.instance, assumptions=tuple(without.findings.assumptions))
            reading = replace(without, instance=noted)
    return _with_needless_answers(reading, answers)


def examine(
    source: Source, answers: Answers, name: str, on_progress: OnProgress | None = None
) -> Reading:
    """Read as much as can be read. Only the limits, and answers that make no sense, raise."""
    return _examine(source, answers, name, on_progress, unattended=False)[0]


def _examine(
    source: Source, answers: Answers, name: str, on_progress: OnProgress | None, *, unattended: bool
) -> tuple[Reading, Context]:
    findings = Findings(list(source.problems), list(source.warnings), unused=list(source.unused))
    context, all_opened = Context(answers, findings, unattended=unattended), not source.problems
    context.on_progress = on_progress or context.on_progress

    tables = detect_tables(source.sheets, context)
    network = standard_tables(tables, context, all_opened=all_opened)
    instance, customers, dcs, coordinates = validate(network, context, all_opened=all_opened)
    account_for_everything(context)

    if coordinates == "geographic" and customers and dcs:
        findings.warnings += implausible_places(customers, dcs)
    if instance is None and not findings.problems:
        findings.problems.append(Problem("The files do not give both customers and DCs."))
    findings.problems = _in_order(findings.problems)
    findings.warnings = _in_order(findings.warnings)
    findings.unused = list(dict.fromkeys(findings.unused))
    findings.assumptions = list(dict.fromkeys(findings.assumptions))
    if instance is None or findings.problems:
        instance = None
    else:
        said = {
            "assumptions": tuple(findings.assumptions),
            "starter_values": findings.starter_values,
        }
        instance = still_assumed(replace(instance, name=name, **said))  # type: ignore[arg-type]
        findings.assumptions = list(instance.assumptions)
        findings.warnings += implausible_figures(instance)
    sheets = summarise_sheets(context)
    reading = Reading(instance, findings, sheets, source.code_page, customers, dcs, coordinates)
    return reading, context


def _with_needless_answers(reading: Reading, answers: Answers) -> Reading:
    if reading.instance is not None:
        reading.findings.warnings += _needless_answers(answers, reading.findings)
    return reading


def _needless_answers(answers: Answers, findings: Findings) -> list[Problem]:
    asked = findings.questions.keys() | {("places", match.place) for match in findings.places}
    asked |= {("fill", "unit_value")} if answers.assume else set()
    needless = [
        Problem(f"The value given for {name} is not used, as the files do not lack it.")
        for name in answers.fill
        if ("fill", name) not in asked
    ]
    given = [(answer, key) for answer in ("multiply", "places") for key in getattr(answers, answer)]
    given += [("units_per_load", None)] * (answers.units_per_load is not None)
    return needless + [
        Problem(
            f"The answer {answer}{f' for {key}' * bool(key)} is not used, as nothing calls for it."
        )
        for answer, key in given
        if (answer, key) not in asked
    ]


def _in_order(problems: list[Problem]) -> list[Problem]:
    """File by file and row by row, each once."""
    files = {file: i for i, file in enumerate(dict.fromkeys(p.file for p in problems))}
    once = {(p.file, p.row, p.column, p.message): p for p in problems}
    return sorted(once.values(), key=lambda p: (files[p.file], p.row or 0))
