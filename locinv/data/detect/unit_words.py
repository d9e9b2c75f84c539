"""The words of a header, a title or a cell, as the scales, periods and units that they name."""

import re
from collections.abc import Sequence
from functools import lru_cache
from typing import Literal, NamedTuple

from locinv.data.text import spaced, stem, stem_set

Kind = Literal[
    "scale", "cents", "currency", "goods", "time", "length", "load", "percent", "number", "word"
]


class Token(NamedTuple):
    text: str
    bracketed: bool


class Term(NamedTuple):
    """ "per 100 kg" is one term: of the kind goods, with the value kg and the number 100."""

    kind: Kind
    value: str
    text: str  # as it is written, in lower case
    per: bool = False
    number: float = 1.0  # of them
    bracketed: bool = False


def _spelt(kind: Kind, **spellings: str) -> dict[str, tuple[Kind, str]]:
    return {stem(word): (kind, unit) for unit, words in spellings.items() for word in words.split()}


SCALES = {"dozen": 12, "hundred": 1e2, "thousand": 1e3, "lakh": 1e5, "million": 1e6, "crore": 1e7,
          "billion": 1e9}  # fmt: skip
DAYS = {"second": 1 / 86400, "minute": 1 / 1440, "hour": 1 / 24, "day": 1.0, "week": 7.0,
        "month": 365 / 12, "quarter": 365 / 4, "year": 365.0}  # fmt: skip
KILOGRAMS = {"kg": 1.0, "tonnes": 1000.0, "lb": 0.45359237}
ANY_UNIT = "units"
UNPLACED = "?"  # the value of a title's unit that may or may not be meant for this column
_ADVERBS = _spelt(
    "time", hour="hourly", day="daily täglich", week="weekly wöchentlich pw",
    month="monthly monatlich mensuel mensual pcm pm", quarter="quarterly",
    year="yearly annual annually annualised annualized pa jährlich annuel anual",
)  # fmt: skip
_OTHER_CURRENCIES = (
    "aed ars aud brl cad clp dkk hkd huf idr krw mxn myr nok nzd php ron rub sar sek sgd thb zar"
)
_CURRENCIES = _spelt(
    "currency", EUR="eur euro €", GBP="gbp £ sterling", dollars="$ dollar", USD="usd",
    INR="inr ₹ rupee rs", yen="¥", JPY="jpy yen", CNY="cny rmb yuan", PLN="pln zł zloty",
    CZK="czk kč", crowns="kr kronor kroner", pesos="peso", CHF="chf franc",
    **{code.upper(): code for code in _OTHER_CURRENCIES.split()},
)  # fmt: skip
_VOCABULARY = {
    **_spelt(
        "scale", dozen="dozen", hundred="hundred", lakh="lakh lac", crore="crore",
        thousand="k 000 000s thousand thousend tsd tausend millier mille", billion="bn billion mrd",
        million="million millionen millones mio mn mm mln",
    ),
    **_spelt("cents", cents="cent ct ¢ pence centime"),
    **_CURRENCIES,
    **_spelt(
        "goods", units="unit pcs piece item each ea stück stk", kg="kg kgs kilo kilogram",
        tonnes="tonne mt", tons="ton", lb="lb lbs", cwt="cwt hundredweight", pallets="pallet plt",
        cases="case", cartons="carton", boxes="box boxes", litres="litre liter", gallons="gallon",
        m3="m3 cbm", parcels="parcel", weight="weight", volume="volume",
    ),
    **_spelt(
        "time", second="second sec", minute="minute min", hour="hour hr stunde stunden",
        day="day tag tage jour día", week="week wk woche wochen semaine semana",
        month="month mo mth monat mois mes", quarter="quarter qtr",
        year="year yr annum jahr año",
    ),
    **_ADVERBS,
    **_spelt("length", km="km kilometre kilometer", m="metre meter", mi="mi mile mileage"),
    **_spelt(
        "load", truck="truck truckload lorry vehicle trailer ftl tl lkw wagon railcar van",
        container="container teu feu", load="load", trip="trip run", shipment="shipment",
        delivery="delivery drop", order="order po",
    ),
    **_spelt("percent", percent="% percent pct percentage"),
}  # fmt: skip
_PER = ("per", "/", "pro", "par", "por", "je")
# They qualify a figure without changing what it counts.
HARMLESS = stem_set(
    "in of the for at on each sum total average avg mean expected estimated estimate est approx "
    "approximate planned plan budget actual current forecast standard typical base baseline "
    "calendar road driving metric customer client store dc warehouse site depot facility lane "
    "location geo deg degrees decimal dd wgs84 wgs coordinate coord amount value number no fy cy "
    "draft final provisional confidential"
)
_YEAR = re.compile(r"(fy|cy)?(19|20)\d\d|(fy|cy)\d\d")


@lru_cache(maxsize=4096)
def tokens(text: str) -> tuple[Token, ...]:
    """
    >>> [token.text for token in tokens("FixedCost (kEUR p.a.)")]
    ['fixed', 'cost', 'k', 'eur', 'pa']
    """
    text = re.sub(r"(?<=\d)[,.'’ ](?=000)", "", spaced(text))
    text = re.sub(r"\bp\. ?([amw])\b", r"p\1", re.sub(r"\b(us|a|c|nz|r)(?=\$)", "", text))
    text = re.sub(
        r"(?<!\d)((?:19|20)\d\d)[/–-](?:20)?\d\d\b(?![/–-])", r"\1", text
    )  # a fiscal year
    text = re.sub(r"\bone[-_ ]?(off|time)\b", "once", text)
    text = re.sub(r"\b(ex|excl|excluding|net of|before)\.? (vat|tax)\b", "", text)
    found, depth = list[Token](), 0
    for word in re.findall(r"[^\W_]+|[()\[\]%/$€£¥₹¢]", text):
        if word in "()[]":
            depth = max(0, depth + (1 if word in "([" else -1))
        else:
            found += (Token(part, depth > 0) for part in _parts(word))
    return tuple(found)


def terms(given: Sequence[Token]) -> list[Term]:
    """
    >>> [(term.kind, term.value, term.per, term.number) for term in terms(tokens("€ per 100 kg"))]
    [('currency', 'EUR', False, 1.0), ('goods', 'kg', True, 100.0)]
    """
    found, rest = list[Term](), list(given)
    while rest:
        token, said = rest.pop(0), []
        if token.text == "source" and token.bracketed:  # it says where the figures are from
            while rest and rest[0].bracketed and _is_plain_word(rest[0]):
                rest.pop(0)
            continue
        per = token.text in _PER or (token.text == "a" and bool(rest) and _is(rest[0], "time"))
        if per and rest:
            said, token = [token.text], rest.pop(0)
        count = 1.0
        if per and (number := _count(token.text)):
            count, said = number, [*said, token.text]
            counted = rest and any(_is(rest[0], kind) for kind in ("goods", "time", "length"))
            token = rest.pop(0) if counted else Token("", token.bracketed)
        kind, value = _meaning(token.text) if token.text else ("goods", ANY_UNIT)
        if kind == "word" and stem(value) in HARMLESS and not (per and count != 1):
            continue
        if kind == "number" and _YEAR.fullmatch(value):
            continue
        text = " ".join([*said, token.text]).replace("/ ", "per ").strip()
        found.append(Term(kind, value, text, per or _is_adverb(token),
                          count, token.bracketed))  # fmt: skip
    return found


def is_unit_word(word: str) -> bool:
    return word in _PER or word == "of" or stem(word) in _VOCABULARY


def _is_plain_word(token: Token) -> bool:
    return _is(token, "word") and len(token.text) > 1 and token.text not in _PER


def _is_adverb(token: Token) -> bool:
    return stem(token.text) in _ADVERBS


def _is(token: Token, kind: Kind) -> bool:
    return _meaning(token.text)[0] == kind


def _meaning(word: str) -> tuple[Kind, str]:
    if stem(word) in _VOCABULARY:
        return _VOCABULARY[stem(word)]
    if power := re.fullmatch(r"x?(10{2,})s?", word):
        for name, scale in SCALES.items():
            if scale == float(power[1]):
                return "scale", name
    return ("number" if word.isdigit() or _YEAR.fullmatch(word) else "word"), word


def _count(word: str) -> float | None:
    kind, value = _meaning(word)
    if kind == "scale":
        return float(SCALES[value])
    return float(word) if word.isdecimal() and len(word) < 10 else None


def _parts(word: str) -> tuple[str, ...]:
    """kEUR, TEUR, EURm and 100kg are two words each."""
    if stem(word) in _VOCABULARY:
        return (word,)
    for prefix, scale in (("k", "k"), ("t", "tsd"), ("m", "mio"), ("mio", "mio")):
        rest = word.removeprefix(prefix)
        if rest in _CURRENCIES or (prefix == "k" and _meaning(rest) == ("goods", ANY_UNIT)):
            return scale, rest
        if word.removesuffix(prefix) in _CURRENCIES and prefix != "t":
            return word.removesuffix(prefix), scale
    if (joined := re.fullmatch(r"(\d+)(\D+)", word)) and stem(joined[2]) in _VOCABULARY:
        return joined[1], joined[2]
    return (word,)
