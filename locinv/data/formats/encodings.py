"""Text files in any encoding, as UTF-8."""

import codecs
import re
from collections.abc import Iterable

import charset_normalizer

from locinv.data.problems import DataError, Problem, Remedy

_MARKS = (  # UTF-32's come first, since one of them starts with UTF-16's
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (codecs.BOM_UTF8, "utf-8-sig"),
)
CODE_PAGES = {
    "cp1252": "Western European",
    "cp1250": "Central European",
    "cp1251": "Cyrillic",
    "cp1253": "Greek",
    "cp1254": "Turkish",
    "cp1255": "Hebrew",
    "cp1256": "Arabic",
    "cp1257": "Baltic",
    "cp932": "Japanese",
    "gbk": "Simplified Chinese",
    "cp950": "Traditional Chinese",
    "cp949": "Korean",
}
_SAMPLE_BYTES = 200_000


def unicode_encoding(data: bytes) -> str | None:
    """The Unicode encoding that the bytes are in, or None if they are in some code page."""
    for mark, encoding in _MARKS:
        if data.startswith(mark):
            return encoding
    start = data[:2000]
    if start.count(0) > len(start) // 4:  # UTF-16 with no mark: digits and commas are half zeros
        return "utf-16-le" if start[1::2].count(0) > start[::2].count(0) else "utf-16-be"
    try:
        data.isascii() or data.decode()
    except UnicodeDecodeError:
        # Text in a code page is hardly ever valid UTF-8 by chance: this is, with a stray byte.
        text = _from_first_accent(data).decode(errors="replace")
        invalid = text.count("\ufffd")
        return "utf-8" if sum(not c.isascii() for c in text) - invalid > 2 * invalid else None
    return "utf-8"


def guess_code_page(files: Iterable[bytes]) -> tuple[str, str]:
    """One Windows code page for all the files, so that their names agree; and a sample of it."""
    cells = (cell for data in files for cell in re.split(rb'[\r\n\t,;"]', _from_first_accent(data)))
    sample = b" ".join(dict.fromkeys(cell for cell in cells if not cell.isascii()))
    guess = "cp1252"
    if not _looks_western(sample.decode("cp1252", "replace")):
        best = charset_normalizer.from_bytes(sample, cp_isolation=list(CODE_PAGES)).best()
        guess = best.encoding if best else guess
    return guess, sample.decode(guess, "replace")


def to_utf8(label: str, data: bytes, encoding: str) -> bytes:
    try:
        text = data if encoding == "utf-8" and data.isascii() else data.decode(encoding).encode()
    except UnicodeError as error:
        before = data[: getattr(error, "start", 0)].decode(encoding, "replace")
        raise DataError(
            Problem(
                f"A byte here is not text in the encoding {encoding}.",
                "Retype the row and save the file as CSV UTF-8, or say which encoding it has.",
                label,
                row=before.count("\n") + 1,
                remedies=(Remedy("encoding", "NAME"),),
            )
        ) from None
    if b"\0" in text:
        fix = "Save the table as CSV or as an Excel workbook."
        raise DataError(Problem("The file holds binary data, not text.", fix, label))
    return text


def _from_first_accent(data: bytes) -> bytes:
    try:
        data.decode("ascii")
    except UnicodeDecodeError as error:
        return data[max(error.start - 40, 0) : error.start + _SAMPLE_BYTES]
    return b""


def _looks_western(text: str) -> bool:
    """A few names are too little for statistics, so the commonest code page is tried first. Other
    alphabets read in it as runs of accents, or as signs in the middle of words."""
    signs = "\ufffd\x7f¡¢¤¥¦§¨©ª«¬¯±³¶¸¹»¼½¾¿×÷ƒ†‡ˆ‰‹›˜Ÿ£"
    return not re.search(f"[À-ÿ]{{3}}|[{signs}][^\\W\\d]|[^\\W\\d][{signs}]|\ufffd", text)
