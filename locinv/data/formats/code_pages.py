"""Guessing the code page of text that is not Unicode.

A few names are too little for general statistics. Latin code pages differ in a few dozen letters,
so each is scored by how well its reading fits the spelling of a language that uses it.
"""

import math
import re
from collections.abc import Collection
from typing import NamedTuple

import charset_normalizer

from locinv.data.formats.encodings import decodes, from_first_accent

CODE_PAGES = {
    "cp1252": "Western European",
    "cp1250": "Central European",
    "cp1251": "Cyrillic",
    "cp1253": "Greek",
    "cp1254": "Turkish",
    "cp1255": "Hebrew",
    "cp1256": "Arabic",
    "cp1257": "Baltic",
    "mac_roman": "Western European, from a Mac",
    "cp850": "Western European, from DOS",
    "cp932": "Japanese",
    "gbk": "Simplified Chinese",
    "cp950": "Traditional Chinese",
    "cp949": "Korean",
    "latin_1": "Latin-1",
}


class _Language(NamedTuple):
    common: str  # a pattern for the accented letters where the language usually has them
    rare: str = ""


_WESTERN = (
    _Language("[äöüß]", "é"),  # German
    _Language("[éèà]|ç(?=[aou])", r"[êôùûëïœ]|â(?!\b)|î(?!\b)"),  # French
    _Language("[áéíóúñ]", "[üºª]"),  # Spanish
    _Language("[ãáéíóúêâ]|ç(?=[aouãõ])|õ(?=e)", "[ôàºª]"),  # Portuguese
    _Language(r"[àèéìòù]\b"),  # Italian
    _Language("[åæø]", "é"),  # Danish and Norwegian
    _Language("[åäö]", "é"),  # Swedish and Finnish
    _Language("[áéíóúöæ]|(?<=[raiu])ð(?=[aiuá])", r"\bþ|[ðý]"),  # Icelandic
)
_LANGUAGES = {
    "cp1252": _WESTERN,
    "cp1250": (
        _Language("[áéíýčěřšžů]", "[ňťďúó]"),  # Czech
        _Language("[áéíýúčšžľ]", "[ňťďóôäĺŕ]"),  # Slovak
        _Language("[ąęłóśżńć]", "ź"),  # Polish
        _Language("[áéíóöőü]", "[úű]"),  # Hungarian
        _Language("[čćšž]", "đ"),  # Croatian and Slovene
        _Language(r"[ăşţ]|\bî", "â"),  # Romanian
    ),
    # Turkish, whose consonants stand next to a vowel
    "cp1254": (_Language("[ıİöü]|(?<=[aeıioöuü])[çğş]|[çş](?=[aeıioöuü])", "[âî]|(?<=[lnr])ç"),),
    "cp1257": (
        _Language("[āēīšņļū]", "[čžģķ]"),  # Latvian
        _Language("[ėšžųūč]", "[ąęį]"),  # Lithuanian
        _Language("[äõüö]", "[šž]"),  # Estonian
    ),
    "mac_roman": _WESTERN,
    "cp850": _WESTERN,
}
# The odds of a code page before any text is seen, and of a letter in a language.
_PRIOR = {"cp1252": 1.0, "cp1250": 0.2, "cp1254": 0.15, "cp1257": 0.1}
_UNUSUAL_PAGE, _RARE, _FOREIGN, _NO_LETTER = 0.02, 0.2, 0.02, 1e-4
_PUNCTUATION = "\u00a0–—‘’“”„«»€£°®©™…·×²µ§"
_MOST_WORDS = 2000


def guess_code_page(files: Collection[bytes]) -> tuple[str, str]:
    """One code page for all the files, so that their names agree; and a sample of its reading."""
    cells = (cell for data in files for cell in re.split(rb'[\r\n\t,;"]', from_first_accent(data)))
    sample = b" ".join(dict.fromkeys(cell for cell in cells if not cell.isascii()))
    ranked = sorted(_LANGUAGES, key=lambda page: -_likelihood(sample, page))
    if _looks_non_latin(sample):
        others = [page for page in CODE_PAGES if page not in (*_LANGUAGES, "latin_1")]
        ranked[:0] = (
            m.encoding for m in charset_normalizer.from_bytes(sample, cp_isolation=others)
        )
    guess = next((p for p in ranked if all(decodes(data, p) for data in files)), "latin_1")
    return guess, sample.decode(guess, "replace")


def _looks_non_latin(sample: bytes) -> bool:
    """In Latin text, most accented letters stand alone among plain ones."""
    runs = re.findall(rb"[\x80-\xff]+", sample)
    return sum(len(run) for run in runs if len(run) > 2) > sum(map(len, runs)) / 2


def _likelihood(sample: bytes, page: str) -> float:
    """The logarithm, up to a constant."""
    text = sample.decode(page, "replace")
    words = [word for word in dict.fromkeys(text.split(" ")) if not word.isascii()][:_MOST_WORDS]
    fits = [[_fit(word, language) for language in _LANGUAGES[page]] for word in words]
    # A list of places may mix languages, but a word keeps to one.
    best = max(
        sum(max(fit[i], max(fit) + math.log(_RARE)) for fit in fits)
        for i in range(len(_LANGUAGES[page]))
    )
    return math.log(_PRIOR.get(page, _UNUSUAL_PAGE)) + best


def _fit(word: str, language: _Language) -> float:
    common, rare = (
        {match.start() for match in re.finditer(pattern, word, re.IGNORECASE) if match[0]}
        for pattern in language
    )
    odds = 0.0
    for i, letter in enumerate(word):
        before, after = word[i - 1 : i], word[i + 1 : i + 2]
        if letter.isascii():
            continue
        if not letter.isalpha():
            inside = before.isalpha() and after.isalpha() and letter not in "\u00a0–—’"
            odds += math.log(_RARE if letter in _PUNCTUATION and not inside else _NO_LETTER)
        elif letter.isupper() and before.islower():
            odds += math.log(_NO_LETTER)
        elif i not in common:
            odds += math.log(_RARE if i in rare else _FOREIGN)
    return odds
