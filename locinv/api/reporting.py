"""Saving a report, or the figures behind it."""

import os
from pathlib import Path

from locinv.api.comparing import Comparison
from locinv.api.sweeping import Sweep
from locinv.data.export.spreadsheets import workbook_bytes
from locinv.data.export.writing import save
from locinv.model import InputError, Result
from locinv.report.assumptions import size_of
from locinv.report.comparison_report import comparison_report
from locinv.report.comparison_workbook import comparison_workbook
from locinv.report.document import Section, bullets, document
from locinv.report.export import save_result
from locinv.report.scenario_report import result_report
from locinv.report.sweeps import sweep_section


def write_report(
    outcome: Result | Comparison | Sweep,
    path: str | os.PathLike[str],
    *,
    title: str = "",
    notes: str = "",
) -> None:
    """Save a report as one `.html` file that opens offline, or its figures as an `.xlsx` workbook.

    `title` and `notes` open the report. A `Result` can also be saved as `.json`, `.geojson`,
    `.csv`, `.zip` or a folder, as the command line's `--out` does.

    >>> import locinv, pathlib, tempfile
    >>> result = locinv.solve(locinv.sample("tiny"))
    >>> with tempfile.TemporaryDirectory() as folder:
    ...     locinv.write_report(result, f"{folder}/report.html", title="Two DCs or one?")
    ...     "Two DCs or one?" in pathlib.Path(folder, "report.html").read_text("utf-8")
    True
    """
    path = Path(path)
    if not isinstance(outcome, Result | Comparison | Sweep):
        raise InputError(f"A report is on a result, a comparison or a sweep, not on {outcome!r}.")
    if path.suffix.lower() in (".html", ".htm"):
        save(path, report_html(outcome, title, notes).encode())
    elif isinstance(outcome, Result):
        save_result(outcome, path)
    elif path.suffix.lower() != ".xlsx":
        raise InputError(f"A comparison or a sweep is saved as .html or .xlsx, not {path.name}.")
    elif isinstance(outcome, Comparison):
        save(path, comparison_workbook(outcome.cases, outcome.unsolved))
    else:
        save(path, workbook_bytes({"Sweep": outcome.table()}))


def report_html(outcome: Result | Comparison | Sweep, title: str = "", notes: str = "") -> str:
    if isinstance(outcome, Result):
        return result_report(outcome, title, notes)
    if isinstance(outcome, Comparison):
        unsolved = outcome.unsolved
        sections = [Section("Scenarios with no design", [bullets(unsolved)])] * bool(unsolved)
        return comparison_report(outcome.cases, sections, title=title, notes=notes)
    if len(outcome.plan.axes) > 2:
        raise InputError("A report draws a sweep of one or two parameters. Save it as .xlsx.")
    instance = outcome.plan.instance
    assumed = [Section("Assumptions", [bullets(instance.assumptions)])] * bool(instance.assumptions)
    sections = [sweep_section(outcome.plan, outcome.points), *assumed]
    units = instance.settings.units
    return document(title or instance.name, size_of(instance), sections, notes=notes, units=units)
