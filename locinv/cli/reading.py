"""Reading the data on the command line: a flag for each answer, and what the reader says back."""

import argparse
import time
from collections.abc import Callable
from dataclasses import fields
from typing import TYPE_CHECKING, Any

from locinv.cli.console import describe, say
from locinv.data.answers import CHOICES, ROLES, Answers
from locinv.data.columns import NO_LIMIT
from locinv.data.findings import Findings, unused_in_words

if TYPE_CHECKING:
    from locinv.data.reading import Reading

_CHOICE_HELP = {
    "decimal": "the decimal mark, where numbers like 1,234 do not show it",
    "demand_per": "the period of the demand column (default: its header's, or a year)",
    "distance_unit": "the unit of the lanes' distances",
    "matrix_rows": "what a matrix's rows are, where the names do not show it",
    "xy_unit": "the unit of x and y, where they look like degrees",
    "dates": "how dates like 01/02/2025 are read, where none shows it",
    "repeated_rows": "what to do with a customer's several rows",
}
_SECONDS_BETWEEN_LINES = 2.0


def add_flags(parser: argparse.ArgumentParser) -> None:
    group = parser.add_argument_group("what the files lack")

    def pairs(flag: str, dest: str, form: str, value: Callable[[str], Any], text: str) -> None:
        pair = _pair(form, value)
        group.add_argument(flag, dest=dest, type=pair, action="append", metavar=form, help=text)

    def switch(flag: str, text: str) -> None:
        group.add_argument(flag, action="store_true", help=text)

    def count(flag: str, text: str) -> None:
        group.add_argument(flag, type=int, metavar="N", help=text)

    switch("--assume", "starter values for whatever is missing")
    switch("--leave-out", "or go without: no such cost, and no capacity limit")
    pairs("--fill", "fill", "NAME=VALUE", _figure, "one value for a missing column, or a setting")
    count("--candidates", "add up to N candidate sites among the customers' places")

    group = parser.add_argument_group("reading the files")
    pairs("--table", "tables", "FILE=TABLE", str, f"what a file holds: {', '.join(ROLES)}")
    pairs("--column", "columns", "TABLE.COLUMN=HEADER", str, "where to read a column from")
    pairs("--header-row", "header_rows", "FILE=ROW", int, "the row that holds the headers")
    pairs("--multiply", "multiply", "COLUMN=FACTOR", float, "for a unit that is not understood")
    pairs("--only", "only", "HEADER=VALUE", str, "read only the rows with this value")
    group.add_argument(
        "--units-per-load", type=float, metavar="N", help="for freight per truck or container"
    )
    group.add_argument("--encoding", metavar="NAME", help="of text that is not Unicode, as cp1250")
    for name, choices in CHOICES.items():
        flag = f"--{name.replace('_', '-')}"
        group.add_argument(flag, choices=list(choices), help=_CHOICE_HELP[name])
    switch("--use-names", "call places by their names where the files also have codes")
    switch("--skip-incomplete", "leave out what has no date, quantity or known place")

    group = parser.add_argument_group("places")
    group.add_argument("--country", metavar="NAME", help="of the places that name none")
    pairs("--place", "places", "PLACE=TOWN", str, "where a place is: a town, a code or LAT,LON")
    count("--group-nearby", "merge the customers into N groups")
    count("--group-postal", "merge them by the first N characters of their postal codes")
    switch("--flip-longitude", "degrees west are positive")
    switch("--swap-coordinates", "lat and lon are swapped")


def answers_of(args: argparse.Namespace) -> Answers:
    given = {answer.name: getattr(args, answer.name) for answer in fields(Answers)}
    answers: dict[str, Any] = {
        name: dict(v) if isinstance(v, list) else v for name, v in given.items() if v is not None
    }
    return Answers(**answers)


def examine(args: argparse.Namespace) -> "Reading":
    from locinv.data.reading import examine_path

    last_line = time.monotonic()

    def on_progress(step: str, share: float) -> None:
        nonlocal last_line
        if time.monotonic() - last_line >= _SECONDS_BETWEEN_LINES:
            say(f"{step}: {share:.0%}" if share else f"{step}.")
            last_line = time.monotonic()

    quiet = getattr(args, "quiet", False)
    return examine_path(args.path, answers_of(args), None if quiet else on_progress)


def tell(findings: Findings) -> None:
    """What was left unused, assumed or doubted goes to standard error, each thing once."""
    for line in unused_in_words(findings.unused):
        say(f"not used: {line}")
    doubted = {warning.message for warning in findings.warnings}
    for assumption in (note for note in findings.assumptions if note not in doubted):
        say(f"assumed: {assumption}")
    for warning in findings.warnings:
        say(f"warning: {describe(warning)}")


def _figure(text: str) -> float | str:
    return NO_LIMIT if text.lower() == NO_LIMIT else float(text)


def _pair(form: str, value: Callable[[str], Any]) -> Callable[[str], tuple[str, Any]]:
    def parse(text: str) -> tuple[str, Any]:
        try:
            name, given = text.split("=", 1)
            return name, value(given)
        except ValueError:
            raise argparse.ArgumentTypeError(f"{text!r} is not of the form {form}") from None

    return parse
