"""What a header means: which column it names, and what else it says."""

from collections.abc import Callable, Iterator, Sequence
from functools import cache, lru_cache
from typing import NamedTuple

from locinv.data.columns import ADDRESS, SETTINGS, TABLES, Column
from locinv.data.detect.unit_words import Term, Token, is_unit_word, terms, tokens
from locinv.data.detect.units import convert
from locinv.data.text import LONGEST_HEADER, stem, stem_set, stems

WIDEST_SEARCHED = 200  # columns, when looking for the header row
_LONGEST_NAME = 5  # in words
_ID_WORDS = ("id", "code", "no", "nr", "number", "name", "iso", "iso2", "iso3", "key", "ref")
# Words before an address. Where goods go counts for more than where the customer is.
_DESTINATION = stem_set("ship to shipping delivery deliver destination dest consignee recipient")
_OWNERS = stem_set("customer client cust store dc warehouse site depot facility location address")
_PER_QUANTITY = (("goods", True), ("load", True))
_DATE = stem_set("date dt datum fecha")
_OTHER_DATES = stem_set(  # than that of an order
    "first last latest since from to until start end open opening opened close closing closed "
    "birth join joined signup registration updated modified valid effective expiry contract"
)


class Rank(NamedTuple):
    """How well a header names a column. Less is better."""

    vague: bool
    unclear: int  # how many of its words say something that the column cannot take
    synonym: int  # 0 is the column's own name
    further: int  # how many words it has beyond the name


class Naming(NamedTuple):
    rank: Rank
    terms: tuple[Term, ...] = ()  # what the header says beyond the name
    whole: bool = True  # or words outside brackets may make it something else, as in "Min demand"
    words: int = 1  # in the name

    @property
    def exact(self) -> bool:
        return self.rank == (False, 0, 0, 0)


@lru_cache(maxsize=65536)
def naming(header: str, column: Column) -> Naming | None:
    """
    >>> from locinv.data.columns import COLUMNS
    >>> [term.text for term in naming("Monthly rent ($000)", COLUMNS["fixed_cost"]).terms]
    ['monthly', '$', '000']
    """
    given = tokens(header[:LONGEST_HEADER])
    found = (_figure_namings if column.kind == "number" else _text_namings)(given, column)
    return min(found, key=_preference, default=None)


def rank(header: str, column: Column) -> Rank | None:
    found = naming(header, column)
    return found.rank if found and found.whole else None


def candidates(
    headers: Sequence[str],
    columns: Sequence[Column],
    fits: Callable[[int, Column], bool] = lambda position, column: True,
) -> dict[str, list[tuple[Rank, int]]]:
    """For each column, the positions of the headers that name it, the best first.

    A header goes to the one column that explains most of it: "Demand (std)" is not demand.
    """
    found: dict[str, list[tuple[Rank, int]]] = {}
    for position, header in enumerate(headers):
        named = [(n, c) for c in columns if header and (n := naming(header, c)) and n.whole]
        if named := [(n, column) for n, column in named if fits(position, column)]:
            best, column = min(named, key=lambda pair: _preference(pair[0]))
            found.setdefault(column.name, []).append((best.rank, position))
    return {name: sorted(ranked) for name, ranked in found.items()}


def recognised(row: Sequence[str]) -> int:
    """How many of a table's columns this row would name as a header; one counts as none."""
    cells = [cell for cell in row[:WIDEST_SEARCHED] if cell[:1].isalpha() and _may_name_any(cell)]
    if not cells:
        return 0
    tables = (*TABLES.values(), SETTINGS)
    counts = (candidates(cells, columns) for columns in tables)
    return max((len(c) for c in counts if len(c) > 1 or "assumption" in c), default=0)


def _preference(found: Naming) -> tuple[bool, int, bool, int, Rank]:
    return not found.whole, found.rank.unclear, found.rank.vague, -found.words, found.rank


def _figure_namings(given: Sequence[Token], column: Column) -> Iterator[Naming]:
    names = _names(column)
    plain = [i for i, token in enumerate(given) if token.text[0].isalnum()]
    # Units may interrupt a name, as in "Fixed annual cost".
    for positions in {tuple(plain), tuple(i for i in plain if not is_unit_word(given[i].text))}:
        for span in _spans(positions):
            if (name := names.get("".join(stem(given[i].text) for i in span))) is None:
                continue
            if len(span) > 1 and given[span[-1]].text == "a":  # "Demand A" is not "demanda"
                continue
            if span[0] and given[span[0] - 1].text in ("per", "/"):
                continue
            # A name may be a unit too, as in "Miles" or "Lead time days".
            units = [t for t in terms([given[i] for i in span]) if _is_own_unit(t, column)]
            rest = terms([token for i, token in enumerate(given) if i not in span])
            unclear = convert([*units, *rest], column).unclear
            other = any(_makes_it_something_else(term) for term in unclear)
            if not (name[0] and (other or _lacks_its_units(rest, column))):
                how = Rank(name[0], len(unclear), name[1], len(given) - len(span))
                yield Naming(how, (*units, *rest), not other, len(span))
    if column.name == "unit_cost" and _is_only_a_price(said := terms(given)):
        yield Naming(Rank(True, 0, len(names), 0), tuple(said))


def _is_only_a_price(said: Sequence[Term]) -> bool:
    """As in "$ per pallet"."""
    kinds = [(term.kind, term.per) for term in said]
    return len(kinds) == 2 and kinds[0][0] == "currency" and kinds[1] in _PER_QUANTITY


def _lacks_its_units(said: Sequence[Term], column: Column) -> bool:
    """A "Transport cost" is a rate by distance only if it says per what, and how far."""
    kinds = {term.kind for term in said}
    return column.measure.length < 0 and not ("length" in kinds and kinds & {"goods", "load"})


def _is_own_unit(term: Term, column: Column) -> bool:
    measure = column.measure
    kinds = {"length": measure.length > 0, "time": measure.duration, "goods": measure.goods > 0}
    return kinds.get(term.kind, False)


def _makes_it_something_else(term: Term) -> bool:
    """A cost per kilometre is no lane's cost, and a cost per unit is not fixed."""
    if term.kind in ("word", "number"):
        return not term.bracketed
    if term.per:
        return term.kind in ("length", "goods")
    return not term.bracketed and term.kind in ("goods", "load", "length", "time")


def _spans(positions: Sequence[int]) -> Iterator[Sequence[int]]:
    for start in range(len(positions)):
        for end in range(start + 1, min(start + _LONGEST_NAME, len(positions)) + 1):
            yield positions[start:end]


def _text_namings(given: Sequence[Token], column: Column) -> Iterator[Naming]:
    names = _names(column)
    whole = [stem(token.text) for token in given if token.text[0].isalnum()]
    bare = [stem(t.text) for t in given if t.text[0].isalnum() and not t.bracketed]
    readings = [whole, bare]
    if column in ADDRESS:
        readings.append([word for word in whole if word not in _OWNERS | _DESTINATION])
    texts = ["".join(words).removesuffix(end) for words in readings for end in ("", *_ID_WORDS)]
    for further, text in enumerate(texts):
        if text in names:
            vague, synonym = names[text]
            shipped_to = column in ADDRESS and not _DESTINATION.isdisjoint(whole)
            yield Naming(Rank(vague, 0, -1 if shipped_to else synonym, further), words=len(whole))
    if column.kind == "date" and _DATE & set(whole) and _OTHER_DATES.isdisjoint(whole):
        yield Naming(Rank(True, 0, len(names), len(whole)))


@cache
def _names(column: Column) -> dict[str, tuple[bool, int]]:
    """Each header that means it: whether only vaguely, and its place in the list."""
    names: dict[str, tuple[bool, int]] = {}
    for vague, listed in ((False, f"{column.name},{column.synonyms}"), (True, column.vague)):
        for name in filter(None, ("".join(stems(name)) for name in listed.split(","))):
            names.setdefault(name, (vague, len(names)))
    return names


@cache
def _all_names() -> frozenset[str]:
    tables = (*TABLES.values(), SETTINGS)
    return frozenset(name for table in tables for column in table for name in _names(column))


@lru_cache(maxsize=16384)
def _may_name_any(cell: str) -> bool:
    """A quick test that spares most cells of data the full one."""
    parts = stems(cell)
    joined = {"".join(parts[i] for i in span) for span in _spans(range(len(parts)))}
    joined |= {text.removesuffix(word) for text in joined for word in _ID_WORDS}
    return not _all_names().isdisjoint(joined)
