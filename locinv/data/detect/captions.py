"""Units that stand outside a column's header: in a title, a corner cell, a note or a file name."""

import re
from collections.abc import Iterable, Iterator, Sequence

from locinv.data.columns import COLUMNS, Column
from locinv.data.detect.unit_words import UNPLACED, Term, Token, is_unit_word, terms, tokens
from locinv.data.detect.units import convert
from locinv.data.text import stem, stem_set

_CLAUSE_ENDS = re.compile(r"[;\n|]|[.,](?= )(?![^(\[]*[)\]])")
_LONGEST = 300
_COSTS, _TIMES = stem_set("cost price rate charge kosten"), stem_set("time duration")
_MONEY = ("$", "€", "£", "eur", "usd", "gbp")
_BEFORE_A_SCALE = ("in", "x", "of", "per", "/", *_MONEY)


def caption_terms(
    captions: Iterable[str], columns: Sequence[Column], *, about_them: bool = False
) -> dict[str, list[Term]]:
    """What the captions say of each column's unit.

    A unit goes to the columns that its clause mentions. If the clause mentions none, it goes to the
    one column that can take it; where there are several, or it is a period, it is marked as
    unclear, so that the user is asked. `about_them` says that the captions mean these columns.

    >>> found = caption_terms(["Weekly demand by store"], [COLUMNS["demand"], COLUMNS["x"]])
    >>> {name: [term.text for term in said] for name, said in found.items()}
    {'demand': ['weekly'], 'x': []}
    """
    said: dict[str, list[Term]] = {column.name: [] for column in columns}
    for clause in (c for caption in captions for c in _CLAUSE_ENDS.split(caption[:_LONGEST])):
        given = list(_without_quantities(tokens(clause)))
        words = {stem(token.text) for token in given}
        meant = list(columns) if about_them else _mentioned(words, columns)
        if not meant and _mentioned(words, list(COLUMNS.values())):
            continue  # it speaks of another table
        found = terms(given)
        if not meant and any(term.kind == "goods" and not term.per for term in found):
            quantities = [column for column in columns if column.measure.goods > 0]
            meant = quantities * (len(set(map(_subject, quantities))) == 1)  # "Units per month"
        for term in found:
            for column, sure in _targets(term, meant, columns, words):
                said[column.name].append(term if sure else _unclear(term))
    return said


def name_terms(name: str, columns: Sequence[Column]) -> dict[str, list[Term]]:
    """A file's name counts only where it is plain, as weekly_demand.csv is."""
    meant = _mentioned({stem(token.text) for token in tokens(name)}, columns)
    said = caption_terms([name], meant, about_them=True)
    plain = ("time", "length", "scale", "load")
    return {n: [term for term in found if term.kind in plain] for n, found in said.items()}


def _targets(
    term: Term, meant: Sequence[Column], columns: Sequence[Column], words: set[str]
) -> list[tuple[Column, bool]]:
    """The columns that a term is about, each with whether that is sure."""
    if term.kind in ("word", "number"):
        odd = term.bracketed and term.kind == "word" and term.value != "m"
        money_m = term.value == "m" and bool(words.intersection(_MONEY))
        return [
            (c, True) for c in meant or columns if (odd and meant) or (money_m and c.measure.money)
        ]
    if term.kind == "goods" and term.number == 1 and term.value in ("units", "weight", "volume"):
        return []
    if term.kind == "load" and not term.per:
        return []
    takers = [c for c in meant or columns if not convert([term], c).unclear]
    if term.kind == "scale" and not meant:
        money = any(t.kind == "currency" for t in terms([Token(word, False) for word in words]))
        takers = [c for c in takers if c.measure.money or (not money and c.measure.goods)]
    if term.kind == "time" and not term.per:  # "in weeks" is a duration, but "week 12" is a date
        lasting = [column for column in takers if column.measure.duration]
        dated = [column for column in takers if meant and not lasting and term.value != "year"]
        return [(c, bool(meant)) for c in lasting] + [(c, term.bracketed) for c in dated]
    neutral = term.kind == "currency" or term.value in ("year", "km")
    alone = len({_subject(column) for column in takers}) == 1 and term.kind != "time"
    return [(column, bool(meant) or neutral or alone) for column in takers]


def _mentioned(words: set[str], columns: Sequence[Column]) -> list[Column]:
    subjects = {_subject(c) for c in columns if words & _plain_keywords(c)}
    named = [column for column in columns if _subject(column) in subjects]
    for class_words, is_one in ((_COSTS, "money"), (_TIMES, "duration")):
        members = [column for column in columns if getattr(column.measure, is_one)]
        specific = any(
            words & _plain_keywords(c) for c in COLUMNS.values() if getattr(c.measure, is_one)
        )
        if words & class_words and not specific:
            named += members
    return named


def _plain_keywords(column: Column) -> frozenset[str]:
    """Those that do not also stand in units, as "units" does in "cost per unit"."""
    loose = stem_set("units days weeks hours within order shipment truck trip max service error")
    return stem_set(column.keywords) - loose - _COSTS - _TIMES


def _subject(column: Column) -> str:
    """Demand and its spread are in one unit."""
    return "demand" if column.name.startswith("demand") else column.name


def _unclear(term: Term) -> Term:
    return term._replace(kind="time" if term.kind == "time" else "word", value=UNPLACED)


def _without_quantities(given: Sequence[Token]) -> Iterator[Token]:
    """In "Top 100 stores within 50 miles", neither 100 nor miles is a unit."""
    for i, token in enumerate(given):
        before, two_before = (given[i - n].text if i >= n else "" for n in (1, 2))
        if token.bracketed or token.text == "000":
            yield token
        elif token.text.isdigit():
            yield from [token] * (before in _BEFORE_A_SCALE)
        elif not (is_unit_word(token.text) and _is_count(before, two_before)):
            yield token


def _is_count(word: str, before: str) -> bool:
    is_year = len(word) == 4 and word.startswith(("19", "20"))
    return word.isdigit() and word != "000" and not is_year and before not in _BEFORE_A_SCALE
