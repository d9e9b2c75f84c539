"""Text files in any encoding, as UTF-8."""

import codecs
from collections.abc import Iterator

from locinv.data.problems import DataError, Problem, Remedy

_MARKS = (  # UTF-32's come first, since one of them starts with UTF-16's
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (codecs.BOM_UTF8, "utf-8-sig"),
)
BLOCK_BYTES = 4_000_000
_SAMPLE_BYTES = 200_000


def unicode_encoding(data: bytes) -> str | None:
    """The Unicode encoding that the bytes are in, or None if they are in some code page."""
    for mark, encoding in _MARKS:
        if data.startswith(mark):
            return encoding
    start = data[:2000]
    if start.count(0) > len(start) // 4:  # UTF-16 with no mark: digits and commas are half zeros
        return "utf-16-le" if start[1::2].count(0) > start[::2].count(0) else "utf-16-be"
    if decodes(data, "utf-8"):
        return "utf-8"
    # Text in a code page is hardly ever valid UTF-8 by chance: this is, with a stray byte.
    text = from_first_accent(data).decode(errors="replace")
    invalid = text.count("\ufffd")
    return "utf-8" if sum(not c.isascii() for c in text) - invalid > 2 * invalid else None


def utf8_blocks(data: bytes, encoding: str) -> Iterator[bytes]:
    """The text in pieces, so that a large file is not held twice."""
    decoder = codecs.getincrementaldecoder(encoding)()
    plain = encoding == "utf-8" and data.isascii()
    for start in range(0, len(data), BLOCK_BYTES):
        block = data[start : start + BLOCK_BYTES]
        yield block if plain else decoder.decode(block, start + BLOCK_BYTES >= len(data)).encode()


def decodes(data: bytes, encoding: str) -> bool:
    try:
        return all(block is not None for block in utf8_blocks(data, encoding))
    except UnicodeError:
        return False


def require_text(label: str, data: bytes, encoding: str) -> None:
    line_ends = {b"\n": 0, b"\r": 0}
    try:
        for block in utf8_blocks(data, encoding):
            if b"\0" in block:
                fix = "Save the table as CSV or as an Excel workbook."
                raise DataError(Problem("The file holds binary data, not text.", fix, label))
            line_ends = {end: count + block.count(end) for end, count in line_ends.items()}
    except UnicodeError as error:
        read = getattr(error, "object", b"")[: getattr(error, "start", 0)]
        before = read.decode(encoding, "replace").encode()
        raise DataError(
            Problem(
                f"A byte here is not text in the encoding {encoding}.",
                "Retype the row and save the file as CSV UTF-8, or say which encoding it has.",
                label,
                row=max(count + before.count(end) for end, count in line_ends.items()) + 1,
                remedies=(Remedy("encoding", "NAME"),),
            )
        ) from None


def from_first_accent(data: bytes) -> bytes:
    """A sample that starts just before the first byte that is not ASCII."""
    for start in range(0, len(data), BLOCK_BYTES):
        try:
            data[start : start + BLOCK_BYTES].decode("ascii")
        except UnicodeDecodeError as error:
            return data[max(start + error.start - 40, 0) : start + error.start + _SAMPLE_BYTES]
    return b""
