"""Numbers as people write them: 1,234.5 and 1.234,5 and € 12 and 97.5% and 3 weeks."""

import re
from collections.abc import Callable

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from locinv.data.formats.grid import Cells, Texts, distinct, flags, matches
from locinv.data.text import key
from locinv.model.arrays import Bools, Floats

MARKS = {"point": ".", "comma": ","}

_SPACES = " \u00a0\u2009\u202f"
_GROUPING = f"[{_SPACES}'’]"
_CURRENCY = r"[A-Z]{0,3}\p{Sc}|USD|EUR|GBP|CHF|CAD|AUD|JPY|CNY|INR|SEK|NOK|DKK|PLN|CZK|kr\.?|zł|Kč"
_FULL_WIDTH = str.maketrans("０１２３４５６７８９．，－％", "0123456789.,-%")
_SIGN = f"[{_SPACES}]*(?:{_CURRENCY}|°)[{_SPACES}]*"
_TIDYING = (
    ("[−–]", "-"),
    (f"^{_SIGN}|{_SIGN}$", ""),
    (f"^([-+(]){_SIGN}", r"\1"),
    (rf"{_SIGN}\)$", ")"),
    (r"^\((.+)\)$", r"-\1"),  # an accountant's minus
    (r"(\d[.,])-+$", r"\100"),  # a round sum, as in 40.000,-
    (r"^([^-].*)-$", r"-\1"),  # and SAP's
    (rf"[{_SPACES}]*%$", "e-2"),  # parses to the very float that the fraction does
)
_WITH_UNIT = (
    rf"^(?P<figure>[-+]?[\d.,'’{_SPACES}]*\d)[{_SPACES}°]*(?P<unit>[^\d.,'’:{_SPACES}-].*)$"
)
_CLOCK = re.compile(r"(?:(\d+) days?,? )?(\d+):([0-5]\d)(?::([0-5]\d(?:\.\d+)?))?")
_DAYS_IN_WORDS = {"sameday": 0, "nextday": 1, "overnight": 1}
_ANGLE = re.compile(
    r"(?i)([nsew]?)\s*([-+−]?)(\d{1,3}(?:[.,]\d+)?)\s*[°º˚d:\s]?\s*"
    r"(?:(\d\d?(?:[.,]\d+)?)\s*['′’:\s]?\s*)?(?:(\d\d?(?:[.,]\d+)?)\s*(?:[\"″”]|''|′′)?\s*)?([nsew]?)"
)


def _grammar(decimal: str, thousands: str) -> str:
    groups = (rf"[1-9]\d{{0,2}}(?:{g}\d{{2,3}})*{g}\d{{3}}" for g in (f"[{thousands}]", _GROUPING))
    whole = rf"(?:\d+|{'|'.join(groups)})"
    return rf"[-+]?(?:{whole}(?:[{decimal}]\d*)?|[{decimal}]\d+)(?:[eE][-+]?\d+)?"


_GRAMMARS = {"point": _grammar(".", ","), "comma": _grammar(",", ".")}


class Numerals:
    """A column of cells, and what each would be under either decimal mark.

    >>> cells = Cells(pa.array(["1,234", "$2,500.75", "12%"]), np.zeros(3, bool))
    >>> numerals = Numerals(cells)
    >>> numerals.mark, numerals.values("point").tolist()
    ('point', [1234.0, 2500.75, 0.12])
    """

    def __init__(self, cells: Cells) -> None:
        self._text, self._exact = cells
        self.percent: Bools = flags(pc.ends_with(self._text, "%"))
        # What stands round the digits takes few forms, even in a million cells.
        affixes = pc.utf8_trim(self._text, "0123456789.,").unique()
        signs = pc.extract_regex(affixes, f"(?P<sign>{_CURRENCY})").field("sign")
        self.currencies: set[str] = set(filter(None, signs.unique().to_pylist()))
        if not matches(affixes, "-?").all() or flags(pc.ends_with(self._text, "-")).any():
            self._text = _tidied(self._text)
        self._spaced = _occurs(affixes, _GROUPING)
        self.valid = {mark: matches(self._text, grammar) for mark, grammar in _GRAMMARS.items()}
        self.units: Texts | None = None  # what follows each figure, as in "4.5k" or "3 weeks"
        if (unread := ~(self.valid["point"] | self.valid["comma"])).any():
            self._split_off_units(unread)
        point, comma = self.valid["point"] & ~self._exact, self.valid["comma"] & ~self._exact
        self._marked = {name: flags(pc.match_substring(self._text, m)) for name, m in MARKS.items()}
        # 1,234 and 1.234 are numbers either way, a thousand times apart.
        self.ambiguous: Bools = point & comma & (self._marked["point"] | self._marked["comma"])
        self._votes = {"point": int((point & ~comma).sum()), "comma": int((comma & ~point).sum())}

    @property
    def mark(self) -> str | None:
        """The decimal mark that most of the unambiguous cells have, if any has one."""
        return max(self._votes, key=self._votes.__getitem__) if any(self._votes.values()) else None

    def ambiguous_with(self, mark: str) -> Bools:
        return self.ambiguous & self._marked[mark]

    def values(self, mark: str) -> Floats:
        """NaN where a cell is no number with this decimal mark."""
        usable = self.valid[mark] | (self._exact & self.valid["point"])
        text = pc.replace_substring_regex(self._text, _GROUPING, "") if self._spaced else self._text
        if mark == "comma":
            swapped = pc.replace_substring(pc.replace_substring(text, ".", ""), ",", ".")
            text = pc.if_else(self._exact, text, swapped)
        elif self._marked["comma"].any():
            text = pc.replace_substring(text, ",", "")
        numbers = pc.cast(pc.if_else(usable, text, "nan"), pa.float64())
        return np.array(numbers, dtype=np.float64) + 0.0  # minus zero becomes zero

    def _split_off_units(self, unread: Bools) -> None:
        parts = pc.extract_regex(self._text, _WITH_UNIT)
        found = unread & flags(parts.is_valid())
        if found.any():
            self._text = pc.if_else(found, parts.field("figure"), self._text)
            self.units = pc.if_else(found, parts.field("unit"), "")
            self.valid = {mark: matches(self._text, rule) for mark, rule in _GRAMMARS.items()}


def durations_as_days(cells: Cells) -> Cells:
    """
    >>> durations_as_days(Cells(pa.array(["36:00", "Next day"]), np.zeros(2, bool))).text.tolist()
    ['1.5 days', '1 days']
    """

    def days(text: str) -> str | None:
        if key(text) in _DAYS_IN_WORDS:
            return f"{_DAYS_IN_WORDS[key(text)]} days"
        if not (found := _CLOCK.fullmatch(text)):
            return None
        whole, hours, minutes, seconds = (float(part or 0) for part in found.groups())
        return f"{whole + hours / 24 + minutes / 1440 + seconds / 86400!r} days"

    return _rewritten(cells, r".*:.*|\pL.*", days)


def angles_as_degrees(cells: Cells) -> Cells:
    """
    >>> angles_as_degrees(Cells(pa.array(["87°39'W"]), np.zeros(1, bool))).text.to_pylist()
    ['-87.65']
    """

    def degrees(text: str) -> str | None:
        if not (found := _ANGLE.fullmatch(text)):
            return None
        before, sign, *parts, after = found.groups()
        whole, minutes, seconds = (float((part or "0").replace(",", ".")) for part in parts)
        side = (before + after).lower()
        if max(minutes, seconds) >= 60 or len(side) > 1 or (sign and side):
            return None
        negative = sign in ("-", "−") or side in ("s", "w")
        return repr(round((whole + minutes / 60 + seconds / 3600) * (-1 if negative else 1), 10))

    return _rewritten(cells, r"(?i).*\d\s*[°º˚:d ]\s*\d.*|[nsew]\s*\d.*|.*[\d°]\s*[nsew]", degrees)


def _rewritten(cells: Cells, pattern: str, rewrite: Callable[[str], str | None]) -> Cells:
    """What is rewritten has a decimal point for sure."""
    suspects = matches(cells.text, pattern)
    if not suspects.any():
        return cells
    values, codes = distinct(cells.text.filter(suspects))
    new = pa.array([rewrite(value) for value in values.to_pylist()], pa.string()).take(codes)
    suspects[suspects] = flags(new.is_valid())
    return Cells(
        pc.replace_with_mask(cells.text, suspects, new.drop_null()), cells.exact | suspects
    )


def _tidied(text: Texts) -> Texts:
    if _occurs(text, "[０-９]"):
        text = pa.array([cell.translate(_FULL_WIDTH) for cell in text.to_pylist()], pa.string())
    for pattern, replacement in _TIDYING:
        if _occurs(text, pattern):  # looking is many times quicker than replacing
            text = pc.replace_substring_regex(text, pattern, replacement)
    return text


def _occurs(text: Texts, pattern: str) -> bool:
    return bool(flags(pc.match_substring_regex(text, pattern)).any())
