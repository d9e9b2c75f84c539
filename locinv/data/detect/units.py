"""From the unit in which a figure is given to the model's, with every word accounted for."""

from collections.abc import Iterable
from dataclasses import dataclass, field
from typing import NamedTuple

from locinv.data.answers import KILOMETRES, PERIODS
from locinv.data.columns import ONE_OFF, Column
from locinv.data.detect.unit_words import ANY_UNIT, DAYS, KILOGRAMS, SCALES, UNPLACED, Kind, Term
from locinv.data.text import stem, stem_set, stems

_SHORT_TIMES = {"s": "second", "h": "hour", "d": "day", "w": "week", "y": "year", "a": "year"}
_COMPASS = {"n": 1, "north": 1, "e": 1, "east": 1, "s": -1, "south": -1, "w": -1, "west": -1}
_SIGNS = {  # a sign or a name that several currencies share
    "dollars": ("USD", "CAD", "AUD", "NZD", "SGD", "HKD", "MXN", "BRL", "CLP", "ARS", "pesos"),
    "pesos": ("MXN", "CLP", "ARS", "PHP"),
    "crowns": ("SEK", "NOK", "DKK", "CZK"),
    "yen": ("JPY", "CNY"),
}
_LOADS_OF_GOODS = ("pallets", "cases", "cartons", "boxes", "parcels")
_NO_REMARKS = stem_set(  # periods, areas and scales that nothing converts
    "q1 q2 q3 q4 h1 h2 ytd half fortnight fortnightly biweekly season shift once "
    "sq sqm sqft square m2 ft2 log index 10 x10"
)
_LENGTH_NAMES = {"km": "kilometres", "m": "metres", "mi": "miles"}


class Basis(NamedTuple):
    """The units that all figures of one import must share, as far as they are known."""

    goods: str | None = None  # the demand's
    currency: str | None = None  # the first that was met

    @property
    def unit_name(self) -> str | None:
        """A column of weight or volume does not say what it counts."""
        return None if self.goods in ("weight", "volume") else self.goods


@dataclass
class Conversion:
    factor: float = 1.0  # for all but the period
    period: str | None = None
    periods: float | None = None  # in a year
    length: str | None = None
    goods: str | None = None
    currency: str | None = None
    load: str | None = None  # the figure is for a whole truck, container or the like
    percent: bool = False
    understood: list[str] = field(default_factory=list)  # what changes the figure, in words
    unclear: list[Term] = field(default_factory=list)

    def times(self, factor: float, words: str) -> None:
        self.factor *= factor
        self.understood += [words] * (factor != 1)


def convert(terms: Iterable[Term], column: Column, basis: Basis | None = None) -> Conversion:
    """Without a `basis`, any currency and any unit of goods will do.

    >>> from locinv.data.columns import COLUMNS
    >>> from locinv.data.detect.unit_words import terms, tokens
    >>> unit = convert(terms(tokens("$000 per month, gross")), COLUMNS["fixed_cost"])
    >>> unit.factor, unit.periods, [term.text for term in unit.unclear]
    (1000.0, 12.0, ['gross'])
    """
    unit, seen = Conversion(), dict[Kind, Term]()
    given = [_in_context(term, column) for term in terms]
    for term in given:
        if term.kind not in ("word", "goods", "load"):
            first = seen.setdefault(term.kind, term)
            if first is not term:  # "Weekly demand (per week)" says it twice; "(per day)" does not
                unit.unclear += [term] * (not _agree(first, term))
                continue
        if not _apply(unit, term, column, basis):
            unit.unclear.append(term)
    if column.measure.goods > 0 and [term.text for term in given] == ["m"]:
        return Conversion(unclear=given)  # million, month or metre
    return unit


def may_be_a_remark(term: Term, column: Column, unit: Conversion) -> bool:
    """Whether a term that is not understood may leave the figures as they are.

    "Incl. labour" and "bottles" may. "Per fortnight", "Q1" and the 6 of "last 6 months" do not.
    """
    if term.number != 1 or (term.per and column.measure.goods >= 0):
        return False
    if term.value == UNPLACED or stem(term.value) in _NO_REMARKS:
        return False
    if term.kind == "number":
        return unit.factor == 1 and unit.periods is None
    if term.kind == "load":  # demand may be counted in orders or in containers
        return column.name in ("demand", "demand_std", "capacity")
    return term.kind == "word"


def same_currency(one: str, other: str) -> bool:
    return one == other or other in _SIGNS.get(one, ()) or one in _SIGNS.get(other, ())


def _agree(one: Term, other: Term) -> bool:
    return same_currency(one.value, other.value) and one.number == other.number


def _in_context(term: Term, column: Column) -> Term:
    """A single letter means what the column lets it mean."""
    measure, letter = column.measure, term.value
    if term.kind != "word":
        return term
    if letter in _SHORT_TIMES and (measure.duration or (term.per and measure.per)):
        return term._replace(kind="time", value=_SHORT_TIMES[letter])
    if letter == "m" and measure.length:
        return term._replace(kind="length")
    if letter == "m" and not term.per and (measure.money or measure.goods):
        return term._replace(kind="scale", value="million")
    if letter == "t" and measure.goods:
        return term._replace(kind="goods", value="tonnes")
    return term


def _apply(unit: Conversion, term: Term, column: Column, basis: Basis | None) -> bool:
    """Whether the term makes sense for this column."""
    measure = column.measure
    match term.kind:
        case "scale" if (measure.money or measure.goods == 1 or measure.length) and not term.per:
            unit.times(SCALES[term.value], f"in {term.value}s")
        case "cents" if measure.money:
            unit.times(0.01, "in cents")
        case "currency" if measure.money and not term.per:
            unit.currency = term.value
            return not basis or not basis.currency or same_currency(basis.currency, term.value)
        case "time":
            return _time(unit, term, column)
        case "length" if measure.length > 0 and not term.per:
            unit.length = term.value
            unit.times(KILOMETRES[term.value], f"in {_LENGTH_NAMES[term.value]}")
        case "length" if measure.length < 0:
            unit.times(
                1 / KILOMETRES[term.value] / term.number, f"per {term.text.removeprefix('per ')}"
            )
        case "goods" if measure.goods:
            return _goods(unit, term, column, basis)
        case "load" if measure.per == "order":
            return term.number == 1
        case "load" if measure.freight and term.number == 1:
            unit.load = term.value
        case "load" if measure.duration and not term.per:  # "Order lead time"
            pass
        case "percent":
            unit.percent = True
            return column.share or column.name == "demand_std"
        case "word" if measure.angle and term.value in _COMPASS:
            unit.times(_COMPASS[term.value], "in degrees west or south")
        case "word":
            return stem(term.value) in _own_words(column)
        case _:
            return False
    return True


def _time(unit: Conversion, term: Term, column: Column) -> bool:
    measure = column.measure
    if measure.duration and not term.per:
        unit.times(DAYS[term.value], f"in {term.value}s")
    elif column.name == "payback_years" and not term.per:
        unit.times(DAYS[term.value] / DAYS["year"], f"in {term.value}s")
    elif measure.per == "year" and term.value in PERIODS:
        unit.period = term.value if term.number == 1 else f"{term.number:g} {term.value}s"
        unit.periods = PERIODS[term.value] / term.number
    elif column.name == "demand_cv" and term.value in PERIODS:
        unit.period, unit.periods = term.value, PERIODS[term.value]
    elif measure.per == "day" and (measure.money or term.value == "day"):  # no one drives 24 hours
        unit.times(1 / DAYS[term.value] / term.number, f"per {term.value}")
    else:
        return False
    return True


def _goods(unit: Conversion, term: Term, column: Column, basis: Basis | None) -> bool:
    power, wanted = column.measure.goods, basis.goods if basis else None
    if term.per and power > 0:
        return False
    unit.times(1 / term.number, term.text)
    if term.value == ANY_UNIT and (term.per or unit.goods or wanted in (None, "weight", "volume")):
        return True
    if term.value in ("weight", "volume") and (unit.goods or wanted not in ("weight", "volume")):
        unit.goods = unit.goods or term.value  # "Sales volume (kg)" is in kg
        return True
    if wanted == "tons" and term.text.split()[-1:] == ["t"]:  # it stands for either kind
        return True
    unit.goods = term.value
    if basis is None or term.value == wanted or (term.value == ANY_UNIT and power < 0):
        return True
    if term.value in KILOGRAMS and wanted in KILOGRAMS:
        ratio = (KILOGRAMS[term.value] / KILOGRAMS[wanted]) ** power
        unit.times(ratio, f"in {term.value} where demand is in {wanted}")
        return True
    if column.measure.freight and term.value in _LOADS_OF_GOODS:
        unit.load = term.value.removesuffix("es" if term.value == "boxes" else "s")
        return True
    return False


def _own_words(column: Column) -> set[str]:
    """Those of its name and label, and the paper's symbol for it."""
    symbols = (name.strip() for name in column.vague.split(",") if len(name.strip()) == 1)
    own = {*stems(column.name), *stems(column.label), *symbols}
    if column.measure.money:
        own |= {"cost", "rate", "price", "charge", "fee"}
    if column.name in ONE_OFF:
        own.add("once")
    if column.measure.goods > 0:
        own |= {"demand", "quantity", "qty"}
    return own | ({"time"} if column.measure.duration else set())
