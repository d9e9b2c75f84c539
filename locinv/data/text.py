"""Headers and names as words, whatever their case, spacing and punctuation."""

import re
import unicodedata
from functools import lru_cache

LONGEST_HEADER = 120
_WORD_STARTS = re.compile(r"(?<=[a-z])(?=[A-Z][a-z]|ID)|(?<=[A-Za-z]{2})(?=(?:19|20)\d\d\b)")


def spaced(text: str) -> str:
    """In lower case, with a space where a capital or a year starts a word.

    >>> spaced("LeadTime"), spaced("POP2000")
    ('lead time', 'pop 2000')
    """
    return _WORD_STARTS.sub(" ", unicodedata.normalize("NFKC", text)).lower()


@lru_cache(maxsize=4096)
def words(text: str) -> tuple[str, ...]:
    """
    >>> words("LeadTime_days (σ²)")
    ('lead', 'time', 'days', 'σ2')
    """
    return tuple(re.findall(r"[^\W_]+", spaced(text[:LONGEST_HEADER])))


def key(text: str) -> str:
    """Text without case, spacing or punctuation."""
    return "".join(words(text))


@lru_cache(maxsize=4096)
def stem(word: str) -> str:
    """A word in the singular and without accents.

    >>> stem("coûts"), stem("status")
    ('cout', 'status')
    """
    bare = "".join(c for c in unicodedata.normalize("NFD", word) if not unicodedata.combining(c))
    plural = len(bare) > 2 and bare.endswith("s") and not bare.endswith(("ss", "us"))
    return bare[:-1] if plural else bare


def stems(text: str) -> tuple[str, ...]:
    return tuple(map(stem, words(text)))


@lru_cache(maxsize=256)
def stem_set(listed: str) -> frozenset[str]:
    """The stems of a list of words with spaces between them."""
    return frozenset(map(stem, listed.split()))
