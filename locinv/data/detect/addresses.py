"""Places under a header that does not say so: towns, or whole addresses in one cell."""

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from locinv.data.columns import PLACE
from locinv.data.detect.match import Match
from locinv.data.formats.grid import Texts, distinct, texts_of
from locinv.places import locate

_MOST_TRIED, _WELL_KNOWN, _MOSTLY = 20, 15_000, 0.8  # columns and values; people; a share
_STREETS = (
    r"^[^,]*\d[^,]*,\s*([^,]*[\d,].*)$",  # all up to a comma, if a code or more parts follow
    r"^(?:\d{1,3}\pL? [^,]*|[^,]* \d{1,3}\pL?),\s*(.*)$",  # a house number is short
    r"(?i)^(?:(?:suite|ste|unit|apt|floor|building)\b[^,]*|#?\d{1,3}\pL?),\s*(.*)$",
)


def find_towns(match: Match) -> None:
    """With no header that names a place, a column whose values are towns or addresses does."""
    if any(column.name in (*match.columns, *match.chosen) for column in PLACE):
        return
    for j in match.spare[:_MOST_TRIED]:
        sample = list(dict.fromkeys(match.layout.sample(j)))[:_MOST_TRIED]
        if (addresses := _are_addresses(sample)) or _are_towns(sample):
            match.columns["city"], match.has_streets = j, addresses
            what = "addresses, which are placed by town and postal code" if addresses else "towns"
            match.note_by_values(j, what)
            return


def without_streets(addresses: Texts) -> Texts:
    """
    >>> without_streets(pa.array(["9 Elm St, Austin, TX 73301", "75001 Paris, FR"])).to_pylist()
    ['Austin, TX 73301', '75001 Paris, FR']
    """
    values, codes = distinct(addresses)
    for street in _STREETS:
        values = pc.replace_substring_regex(values, street, r"\1")
    towns, town_codes = distinct(values)
    encoded = pa.DictionaryArray.from_arrays(town_codes[codes].astype(np.int32), towns)
    return encoded if pa.types.is_dictionary(addresses.type) else encoded.cast(pa.string())


def _are_towns(sample: list[str]) -> bool:
    if len(sample) <= 2 or any(c.isdigit() for value in sample for c in value):
        return False
    return bool(np.mean(locate(sample).population >= _WELL_KNOWN) >= _MOSTLY)


def _are_addresses(sample: list[str]) -> bool:
    """Their parts must confirm each other, as those of "Smith, John" do not."""
    if not sample or np.mean(["," in v and any(map(str.isalpha, v)) for v in sample]) < _MOSTLY:
        return False
    return bool(locate(without_streets(texts_of(sample)).to_pylist()).sure.mean() >= _MOSTLY)
