"""Identifiers: present, given once, and known where they are referred to."""

import difflib
import unicodedata
from collections.abc import Sequence

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from locinv.data.detect.headers import key
from locinv.data.formats.sheet import Texts, equals
from locinv.data.problems import quote
from locinv.data.validate.numeric_checks import Selection
from locinv.model.arrays import Bools, Ints


class Names:
    """The identifiers of the customers or of the DCs, for other tables to refer to."""

    def __init__(self, what: str, ids: Sequence[str], file: str) -> None:
        self.what, self.ids, self.file = what, ids, file
        # An accent is the same whether it is stored with its letter or after it, as macOS does.
        spellings = [unicodedata.normalize(form, name) for form in ("NFC", "NFD") for name in ids]
        self._spellings = pa.array([*ids, *spellings], pa.string())
        self._loosely = {_loose(name): name for name in ids}

    def __len__(self) -> int:
        return len(self.ids)

    def find(self, text: Texts) -> Ints:
        """The row of each name, or -1."""
        found = np.array(pc.index_in(text, self._spellings).fill_null(-1), dtype=np.int64)
        return np.where(found < 0, -1, found % len(self))

    def find_header(self, text: Texts) -> Ints:
        """Like `find`, but in any case and spacing, as with every header."""
        rows: dict[str, int] = {}
        for row, name in enumerate(self.ids):
            rows[key(name)] = -1 if key(name) in rows else row
        loosely = [rows.get(key(header), -1) if key(header) else -1 for header in text.to_pylist()]
        exactly = self.find(text)
        return np.where(exactly < 0, np.array(loosely, dtype=np.int64), exactly)

    def resolve(self, selection: Selection) -> Ints:
        """Like `find`, and reports each name that is not known once."""
        text = selection.cells.text
        rows = self.find(text)
        if (rows < 0).any():
            codes = codes_of(text)
            unknown = (rows < 0) & ~require_filled(selection, self.what)
            uses = np.bincount(codes)

            def fix(i: int) -> str:
                others = uses[codes[i]] - 1
                return self._advice(text[i].as_py()) + f" It is in {others:,} more rows." * bool(
                    others
                )

            first = first_use(codes) == np.arange(len(rows))
            selection.refuse(unknown & first, f"{{}} is not a {self.what} in {self.file}.", fix)
        return rows

    def _advice(self, name: str) -> str:
        nearest = self._loosely.get(_loose(name))
        nearest = nearest or next(
            iter(difflib.get_close_matches(name[:100], self.ids, 1, 0.5)), None
        )
        if nearest is None:
            return f"Correct it, or add that {self.what}."
        return f"Did you mean {quote(nearest)}?"


def require_filled(selection: Selection, what: str) -> Bools:
    """Report the empty cells, and say which they are."""
    empty = equals(selection.cells.text, "")
    selection.refuse(empty, "The cell is empty.", f"Type the {what}, or delete the row.")
    return empty


def refuse_repeats(selection: Selection, keys: Ints, message: str) -> None:
    """Report each key that came before. Negative keys have been reported already."""
    first = first_use(keys)
    repeated = (first != np.arange(len(keys))) & (keys >= 0)

    def fix(i: int) -> str:
        if isinstance(selection.columns, int):
            return f"It is in row {selection.rows[first[i]] + 1} too: keep one, or tell them apart."
        return "Keep one of the columns."

    selection.refuse(repeated, message, fix)


def codes_of(text: Texts) -> Ints:
    """A number for each distinct text."""
    return np.array(text.dictionary_encode().indices, dtype=np.int64)


def pair_keys(first: Ints, second: Ints) -> Ints:
    return np.where((first < 0) | (second < 0), -1, (first << 32) + second)


def first_use(keys: Ints) -> Ints:
    _, first, which = np.unique(keys, return_index=True, return_inverse=True)
    return first[which]


def _loose(name: str) -> str:
    """Without what typing and spreadsheets change: case, spacing, leading and trailing zeros."""
    try:
        return repr(float(name))
    except ValueError:
        return key(name) or name
