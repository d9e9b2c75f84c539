"""Identifiers: present, given once, and known where they are referred to."""

import difflib
import re
import unicodedata
from collections.abc import Sequence
from functools import cached_property, lru_cache

import numpy as np
import pyarrow.compute as pc

from locinv.data.detect.match import Selection
from locinv.data.formats.grid import ERRORS, Texts, distinct, matches, texts_of
from locinv.data.problems import Remedy, quote
from locinv.data.text import key
from locinv.model.arrays import Bools, Ints

_MOST_RESPELT = 600_000
_SPACING = re.compile(r"(?<!\d)[\s_.,'’-]+(?=\D|$)|(?<=[^\W\d])[\s_.-]+|(?<=\d)[\s_]+(?=\D)")


class Names:
    """The identifiers of the customers or of the DCs, for other tables to refer to."""

    def __init__(self, what: str, ids: Sequence[str], file: str) -> None:
        self.what, self.ids, self.file = what, ids, file
        self._ids = texts_of(ids)

    def __len__(self) -> int:
        return len(self.ids)

    def find(self, text: Texts) -> Ints:
        """The row of each name, or -1. Case, spacing and a spreadsheet's ".0" do not count, unless
        they tell two of the names apart."""
        values, codes = distinct(text)
        found = np.array(pc.index_in(values, self._ids).fill_null(-1), dtype=np.int64)
        others = np.flatnonzero(found < 0)[:_MOST_RESPELT]
        found[others] = [
            self._respelt.get(spelling(v), -1) for v in values.take(others).to_pylist()
        ]
        return found[codes]

    @cached_property
    def _respelt(self) -> dict[str, int]:
        rows: dict[str, int] = {}
        for row, name in enumerate(map(spelling, self.ids)):
            rows[name] = -1 if name in rows else row
        return rows | {"": -1}

    def resolve(self, selection: Selection, text: Texts | None = None) -> Ints:
        """Like `find`. It reports each name that is not known once, and lists other spellings."""
        text = selection.cells.text if text is None else text
        rows = self.find(text)
        self._list_respelt(selection, text)
        if (rows < 0).any():
            codes = codes_of(text)
            unknown = (rows < 0) & ~require_filled(selection, self.what) & ~matches(text, ERRORS)
            uses = np.bincount(codes)

            def fix(i: int) -> str:
                others = uses[codes[i]] - 1
                return self._advice(text[i].as_py()) + f" It is in {others:,} more rows." * bool(
                    others
                )

            first = first_use(codes) == np.arange(len(rows))
            selection.refuse(unknown & first, f"{{}} is not a {self.what} in {self.file}.", fix)
        return rows

    def _list_respelt(self, selection: Selection, text: Texts) -> None:
        values = distinct(text)[0]
        values = values.filter(pc.invert(pc.is_in(values, self._ids)))
        pairs = zip(values.to_pylist(), self.find(values).tolist(), strict=True)
        # An accent is the same whether it is stored with its letter or after it, as macOS does.
        respelt = [(v, self.ids[j]) for v, j in pairs if j >= 0 and _nfc(v) != _nfc(self.ids[j])]
        if respelt:
            more = f", and {len(respelt) - 1:,} more likewise" * (len(respelt) > 1)
            selection.findings.assumptions.append(
                f"{quote(respelt[0][0])} in {selection.match.sheet.label} is the {self.what} "
                f"{quote(respelt[0][1])}{more}."
            )

    def _advice(self, name: str) -> str:
        nearest = next((own for own in self.ids if _loose(own) == _loose(name)), None)
        nearest = nearest or next(
            iter(difflib.get_close_matches(name[:100], self.ids, 1, 0.5)), None
        )
        if nearest is None:
            return f"Correct it, or add that {self.what}."
        return f"Did you mean {quote(nearest)}?"


def spelling(name: str) -> str:
    """
    >>> [spelling(name) for name in ("Elm  Park", "ELM_PARK", "7.0", "1-2", "007")]
    ['elmpark', 'elmpark', '7', '1-2', '007']
    """
    name = re.sub(r"^(\d+)[.,]0+$", r"\1", _nfc(name).casefold())
    return name if name.startswith("-") else _SPACING.sub("", name)


def require_filled(selection: Selection, what: str) -> Bools:
    """Report the empty cells, and say which they are."""
    empty = ~selection.filled
    selection.refuse(empty, "The cell is empty.", f"Type the {what}, or delete the row.")
    return empty


def refuse_repeats(selection: Selection, keys: Ints, message: str, *remedies: Remedy) -> None:
    """Report each key that came before. Negative keys have been reported already."""
    first = first_use(keys)
    repeated = (first != np.arange(len(keys))) & (keys >= 0)

    def fix(i: int) -> str:
        if isinstance(selection.columns, int):
            return f"It is in row {selection.rows[first[i]] + 1} too: keep one, or tell them apart."
        return "Keep one of the columns."

    selection.refuse(repeated, message, fix, *remedies)


def codes_of(text: Texts) -> Ints:
    """A number for each distinct text."""
    return distinct(text)[1]


def pair_keys(first: Ints, second: Ints) -> Ints:
    return np.where((first < 0) | (second < 0), -1, (first << 32) + second)


def first_use(keys: Ints) -> Ints:
    _, first, which = np.unique(keys, return_index=True, return_inverse=True)
    return first[which]


def _nfc(name: str) -> str:
    return unicodedata.normalize("NFC", name)


@lru_cache(maxsize=65536)
def _loose(name: str) -> str:
    """Without what typing and spreadsheets change: case, spacing, leading and trailing zeros."""
    try:
        return repr(float(name))
    except ValueError:
        return key(name) or name
