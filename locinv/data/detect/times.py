"""Cutting times of day off a column, so that millions of cells leave a few distinct dates.

A regular expression takes seconds on five million cells. So each cell is first cut by position,
after its hour, and the expressions run on the distinct beginnings that are left.
"""

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc
from numpy.typing import NDArray

_CLOCK = (
    r"(?:^|[\s,_]+|(\d)T)(?:(?i:at|um|à|às|a las|alle|om|kl\.?|-)\s+|[上下]午\s*)?"
    r"\d\d?:(?:\d\d?(?::\d\d(?:[.,]\d+)?)?)?"
    r"(?:\s*(?i:[ap]\.?m\b\.?|uhr))?(?:\s*(?:Z|UTC|[A-Z]{2,3}T)\b)?(?:\s*[+-]\d\d:?\d\d)?"
    r"(?:\s*\(.*\))?"
)
# Times without a colon, which end their cell. Each keeps its first group.
_ENDINGS = (
    r"^(\d{5})[.,]\d+$",  # a serial number's fraction
    r"^(\d{8})[T _]?\d{4}(?:\d\d(?:\.\d+)?)?(?:Z|[+-]\d+)?$",  # 20240131T143000
    r"^(\d{8})\.0+$",  # 20240131, stored as a decimal number
    r"(\d)[ T-]\d\d?[.h]\d\d(?:\.\d\d(?:\.\d+)?)?$",  # 14.30.00 and 14h30
    r"(\d),? \d\d? ?(?i:[ap]m)$",
    r"(日) ?\d\d?[時时点].*$",
    r"^(\d{4}-\d\d-\d\d)(?:Z|[+-]\d\d:\d*)$",  # a zone and no time
)
_HAS_YEAR = r"\d{4}|\d[-/.]\d+[-/.]\d|\d[- ]\pL+[- ]\d+,? \d"
_SAMPLE = 1000


def distinct_dates(texts: pa.Array | pa.ChunkedArray) -> tuple[list[str], NDArray[np.int32]]:
    """The distinct cells without their times, and each cell's position among them."""
    texts = texts.cast(pa.large_string()).fill_null("")
    if isinstance(texts, pa.ChunkedArray):
        texts = texts.combine_chunks()
    if not len(texts):
        return [], np.zeros(0, np.int32)
    beginnings = _beginnings(texts).dictionary_encode()
    found, codes = beginnings.dictionary, beginnings.indices.to_numpy()
    # In "Wed Jan 31 14:30:00 2024" the year follows the time, so the whole cell is needed.
    cut_short = pc.and_not(pc.ends_with(found, ":"), pc.match_substring_regex(found, _HAS_YEAR))
    rows = np.flatnonzero(cut_short.to_numpy(zero_copy_only=False)[codes])
    if len(rows):
        whole = _without_clock(texts.take(rows)).dictionary_encode()
        codes = codes.copy()
        codes[rows] = len(found) + whole.indices.to_numpy()
        found = pa.concat_arrays([pc.if_else(cut_short, "", found), whole.dictionary])
    found = pc.utf8_trim_whitespace(_without_clock(found))
    for ending in _ENDINGS:
        found = pc.replace_substring_regex(found, ending, r"\1")
    dates = found.dictionary_encode()
    return dates.dictionary.to_pylist(), dates.indices.to_numpy()[codes]


def _without_clock(texts: pa.Array) -> pa.Array:
    return pc.replace_substring_regex(texts, _CLOCK, r"\1 ", max_replacements=1)


def _beginnings(texts: pa.Array) -> pa.Array:
    """Each cell up to its first colon, or up to the time in a number such as 45322.6."""
    lengths = pc.binary_length(texts).to_numpy()
    colon = pc.find_substring(texts, ":").to_numpy()
    kept = np.where(colon >= 0, colon + 1, lengths)
    sample = texts.take(np.arange(0, len(texts), len(texts) // _SAMPLE + 1))
    for digits, pattern in ((5, r"^\d{5}[.,]\d+$"), (8, r"^\d{8}T?\d{6}Z?$")):
        if pc.any(pc.match_substring_regex(sample, pattern)).as_py():
            kept[pc.match_substring_regex(texts, pattern).to_numpy(zero_copy_only=False)] = digits
    if np.array_equal(kept, lengths):
        return texts
    # Arrow cannot slice each cell at its own length. So view the same bytes as twice as many
    # cells, a beginning and a remainder by turns, and take every other one.
    _, offsets, data = texts.buffers()
    starts = np.frombuffer(offsets, np.int64, len(texts) + 1, 8 * texts.offset)
    cuts = np.repeat(starts, 2)[:-1]
    cuts[1::2] += kept
    pieces = pa.LargeStringArray.from_buffers(2 * len(texts), pa.py_buffer(cuts), data)
    return pieces.take(np.arange(0, len(pieces), 2))
