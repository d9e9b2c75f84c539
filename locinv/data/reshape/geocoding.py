"""Coordinates for the rows that give only a town or a postal code."""

import re
from collections import Counter

import numpy as np

from locinv import places
from locinv.data.columns import ADDRESS, key_of
from locinv.data.detect.match import Context
from locinv.data.detect.table import Table
from locinv.data.findings import SKIP_INCOMPLETE, PlaceMatch, Question
from locinv.data.formats.grid import texts_of
from locinv.data.problems import Problem, Remedy, quote
from locinv.model import InputError
from locinv.model.wording import counted, listed

_NAMES_ARE_TOWNS = 0.8  # the share of names that must be found
_MOST_WARNINGS = 5
_PAIR = re.compile(r"\s*([-+]?\d+(?:\.\d+)?)\s*[,;]\s*([-+]?\d+(?:\.\d+)?)\s*")


def has_address(table: Table) -> bool:
    return "city" in table or "postal_code" in table


def geocode(table: Table, context: Context, *, needed: bool, country: str | None) -> Table:
    """Fill in the missing coordinates, and `country` where places were looked up.

    If they are not `needed`, because a table gives the lanes, a place that is not found costs only
    the map. `country` is that of the other table, for this one's rows that name none.
    """
    missing, key = table.unplaced, key_of(table.name)
    by_name = not has_address(table)
    if not missing.any() or table.coordinates == "plane" or key not in table:
        return table
    if by_name and (not needed or table.coordinates):
        return table
    rows = table.take(missing)
    given = {column.name: rows.texts(column.name) for column in ADDRESS if column.name in rows}
    if by_name:
        given["city"] = rows.texts(key)
    context.on_progress("Finding the places", 0.0)
    found = places.locate(**given, default_country=context.answers.country)
    inferred = found.countries_inferred
    if inferred and inferred.country is None and country in inferred.candidates:
        found, inferred = places.locate(**given, default_country=country), None
    labels = [
        ", ".join(filter(None, parts)) or name
        for name, *parts in zip(rows.texts(key), *given.values(), strict=True)
    ]
    told = [i for i, label in enumerate(labels) if label in context.answers.places]
    if by_name and not told and np.mean(found.matched & (found.population > 0)) < _NAMES_ARE_TOWNS:
        return table
    if by_name:
        note = f"The names in {table.label} are read as towns, as no other place is given."
        context.findings.assumptions.append(note)
        if table.match is not None or not found.sure.all():
            fix = "If they are not, add coordinates or a postal code."
            context.findings.warnings.append(Problem(note, fix))
    _report_country(inferred, table, context)

    location, matches = table.location, _matches(table, rows, labels, found)
    location[missing] = found.location
    for i in told:
        name, location[np.flatnonzero(missing)[i]] = _typed_place(context.answers.places[labels[i]])
        matches[labels[i]] = matches[labels[i]]._replace(method="as told", matched=name, doubt="")
    context.findings.places += matches.values()
    _report_matches(table, list(matches.values()), context, needed)
    countries = np.array(
        table.texts("country") if "country" in table else [""] * len(table), object
    )
    countries[missing] = found.country
    table["country"] = texts_of(countries)
    table.set_location("geographic", location)
    return table.take(~table.unplaced) if needed and context.answers.skip_incomplete else table


def _matches(
    table: Table, rows: Table, labels: list[str], found: places.Located
) -> dict[str, PlaceMatch]:
    shares = np.zeros(len(rows))
    if "demand" in table and (total := np.nansum(table["demand"])):
        shares = np.nan_to_num(rows["demand"]) / total
    matches: dict[str, PlaceMatch] = {}
    for i, (label, share) in enumerate(zip(labels, shares.tolist(), strict=True)):
        if label in matches:
            matches[label] = matches[label]._replace(
                demand_share=matches[label].demand_share + share
            )
            continue
        others = tuple((p.name, f"{p.lat:.4f}, {p.lon:.4f}") for p in found.alternatives[i])
        how = (found.method[i], found.name[i], found.doubt[i])
        matches[label] = PlaceMatch(table.name, label, *how, others, share)
    return matches


def _typed_place(text: str) -> tuple[str, tuple[float, float]]:
    if (pair := _PAIR.fullmatch(text)) and abs(float(pair[1])) <= 90 and abs(float(pair[2])) <= 180:
        return text.strip(), (float(pair[2]), float(pair[1]))
    for place in places.search(text)[:1]:
        return place.name, (place.lon, place.lat)
    raise InputError(
        f"{quote(text)} is no known town or postal code. Add its region or country, or give its "
        "latitude and longitude, such as 48.86, 2.35."
    )


def _report_country(
    inferred: places.InferredCountry | None, table: Table, context: Context
) -> None:
    findings = context.findings
    if inferred is None and context.answers.country is None:
        return
    default = inferred.country if inferred else None
    findings.ask(
        Question("country", "Places with no country are in", None, places.countries(), default)
    )
    if inferred is None:
        findings.assumptions.append(f"Places with no country are in {context.answers.country}.")
    elif inferred.country is not None:
        findings.assumptions.append(f"No country is given in {table.label}. {inferred.evidence}")
    else:
        remedies = (Remedy("country", code) for code in inferred.candidates[:3])
        findings.warnings.append(
            table.problem(inferred.evidence, "If they are in one, say which.", *remedies)
        )


def _report_matches(
    table: Table, matches: list[PlaceMatch], context: Context, needed: bool
) -> None:
    findings, answers = context.findings, context.answers
    methods = Counter(match.method for match in matches if match.matched)
    if methods:
        ways = "; ".join(f"{way}, {count:,}" for way, count in methods.most_common())
        findings.assumptions.append(
            f"The places in {table.label} are from GeoNames (CC BY 4.0), matched thus: {ways}."
        )
    findings.assumptions += [
        f"{quote(m.place)} is at {m.matched}." for m in matches if m.method == "as told"
    ]
    largest_first = sorted(matches, key=lambda match: -match.demand_share)
    unmatched = [match for match in largest_first if not match.matched]
    doubtful = [match for match in largest_first if match.matched and match.doubt]
    skipped = needed and answers.skip_incomplete
    if unmatched and needed:
        findings.ask(SKIP_INCOMPLETE)
    if unmatched and skipped:
        names = listed([quote(match.place) for match in unmatched])
        findings.guess(f"Left out, as they were not found: {_weight(unmatched)}: {names}.", "")
    if doubtful:
        findings.assumptions.append(
            f"In {table.label}, the match is in doubt for {_weight(doubtful)}."
        )
    for group in (doubtful, [] if skipped else unmatched):
        blocking = needed and group is unmatched
        said = findings.problems if blocking else findings.warnings
        skip = [Remedy("skip_incomplete", True)] * blocking
        for match in group[:_MOST_WARNINGS]:
            outcome = f"is read as {match.matched}" if match.matched else "was not found"
            share = f" ({match.demand_share:.1%} of demand)" * (table.name == "customers")
            doubt = "" if match.doubt == f"“{match.place}” was not found." else match.doubt
            message = f"{quote(match.place)}{share} {outcome}. {doubt}".rstrip()
            fix = "If that is wrong, say where it is." if match.matched else "Say where it is."
            said.append(table.problem(message, fix, Remedy("places", "TOWN", match.place), *skip))
        if rest := group[_MOST_WARNINGS:]:
            state = "in doubt" if rest[0].matched else "not found"
            fix = "The Data page and check --json list them all."
            said.append(
                table.problem(
                    f"Also {state}: {_weight(rest)}.", fix, Remedy("places", "TOWN", "PLACE"), *skip
                )
            )


def _weight(matches: list[PlaceMatch]) -> str:
    share = sum(match.demand_share for match in matches)
    return counted(len(matches), "place") + f" with {share:.1%} of demand" * (
        matches[0].table == "customers"
    )
