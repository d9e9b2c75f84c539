"""Warnings about figures that name no unit, and seem to be in another than the model's."""

import re
from collections.abc import Iterator

import numpy as np

from locinv.data.columns import COLUMNS
from locinv.data.detect.match import Context
from locinv.data.detect.stated_units import header_terms
from locinv.data.problems import Problem, Remedy, quote
from locinv.data.reshape.network import Network
from locinv.data.text import words

_MONTH = r"(?:jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec)[a-z]*"
_PART_OF_A_YEAR = re.compile(
    rf"\b(?:q[1-4]|h[12]|ytd|year to date|(?!12 |52 )\d\d? (?:month|week)s|"
    rf"(?!jan\w* (?:\d+ )?(?:to )?dec){_MONTH} (?:\d+ )?(?:to )?{_MONTH})\b"
)
_HOURS = (12, 24, 36, 48, 72, 96, 120)
_FASTEST_KM_AN_HOUR, _ROUND_THE_WORLD_KM = 130, 40_000


def doubtful_units(network: Network, context: Context) -> Iterator[Problem]:
    customers, dcs, settings = network.customers, network.dcs, network.settings
    if customers is None or dcs is None or not len(customers) or not len(dcs):
        return
    yield from _demand_for_part_of_a_year(context)
    yield from _by_header(network, context)
    if "promised_days" in customers and np.isin(customers["promised_days"], _HOURS).all():
        message = f"Promises of {customers['promised_days'].max():g} days look like hours."
        yield customers.problem(message, "If they are, add (hours) to their header.")
    if "km_per_day" in settings.cells and settings["km_per_day"][0] <= _FASTEST_KM_AN_HOUR:
        message = f"The speed is read as {settings['km_per_day'][0]:g} km a day."
        yield settings.problem(message, "If it is for an hour, multiply by the hours driven a day.")
    if network.coordinates == "plane" and not (network.has_lanes or customers.length_unit):
        span = np.ptp(np.vstack([customers.location, dcs.location]), axis=0).max()
        if span > _ROUND_THE_WORLD_KM:
            message = f"x and y are read as kilometres, which puts places {span:,.0f} km apart."
            yield Problem(message, "If they are metres, name the columns x (m) and y (m).")


def _demand_for_part_of_a_year(context: Context) -> Iterator[Problem]:
    period = context.findings.questions.get(("demand_per", None))
    if context.answers.demand_per or period is None or period.default != "year":
        return
    for match in (m for m in context.of("customers") if "demand" in m.columns):
        if _says(match.header("demand"), "demand", "time") or "demand" in context.answers.multiply:
            continue
        captions = (*match.layout.title_cells, match.sheet.name)
        for caption in [c for c in captions if _PART_OF_A_YEAR.search(" ".join(words(c)))][:1]:
            message = f"Demand is read as a whole year's, though it stands under {quote(caption)}."
            remedies = Remedy("demand_per", "PERIOD"), Remedy("multiply", "FACTOR", "demand")
            yield match.problem(message, "If it is for part of a year, say so.", *remedies)


def _by_header(network: Network, context: Context) -> Iterator[Problem]:
    """Words that a header may have, and that leave open what its figures count."""
    throughput = "capacity_rule" not in network.settings
    for table, name, word, message, fix in (
        (network.lanes, "unit_cost", "total", "It is read as the cost of one unit.",
         "If it is for all of a customer's demand, divide it by that."),
        (network.dcs, "holding_cost", "rate", "It is read as money for one unit.",
         "If it is a share of the goods' value, multiply it by the value of a unit."),
        (network.levels if throughput else None, "capacity", "storage",
         "It is read as a limit on the units shipped in a year.",
         "If it limits the stock held, set capacity_rule to storage."),
    ):  # fmt: skip
        if table is None or name not in table.cells or name in context.answers.multiply:
            continue
        match = table.cells[name].match
        header = match.header(name) if name in match.columns else ""
        settled = name != "capacity" and _says(header, name, "goods", "load", "percent")
        if word in words(header) and not settled and not (word == "rate" and table[name].max() > 1):
            yield match.problem(message, fix, column=match.columns[name])


def _says(header: str, column: str, *kinds: str) -> bool:
    return any(term.kind in kinds for term in header_terms(header, COLUMNS[column]))
