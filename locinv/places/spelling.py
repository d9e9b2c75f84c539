"""Keys under which different spellings of one name meet.

The gazetteer stores these keys, so run tools/gazetteer.py after changing `name_key`.
"""

import re
import unicodedata
from collections.abc import Iterable
from functools import lru_cache

_WORD = re.compile(r"[^\W_]+")
_MARKS = dict.fromkeys([*range(0x300, 0x370), *map(ord, "ʻʼʿʾ")])
_LETTERS = _MARKS | str.maketrans(
    {"ø": "o", "ł": "l", "đ": "d", "ð": "d", "ı": "i", "ħ": "h", "þ": "th", "æ": "ae", "œ": "oe"}
)
_SHORT_FORMS = {
    **dict.fromkeys(["saint", "sainte", "sankt", "sint", "ste"], "st"),
    **{"fort": "ft", "mount": "mt", "heights": "hts", "springs": "spgs", "and": "", "the": ""},
}
_DIRECTIONS = {"n": "north", "s": "south", "e": "east", "w": "west"}
LONGEST_CODE = 3  # "UAE" must not lose its e, as "Muenchen" does
SHORTEST_MISSPELT = 5  # among shorter names, one letter is too often another town


def words(text: str) -> list[str]:
    """The words of a name, in lower case and without accents."""
    text = text.casefold()
    if not text.isascii():
        text = unicodedata.normalize("NFKD", text).translate(_LETTERS)
    return [text] if text.isalpha() else _WORD.findall(text)


@lru_cache(maxsize=50_000)
def name_key(text: str) -> str:
    """A name without its case, accents, punctuation and usual abbreviations.

    >>> name_key("St. Pölten"), name_key("SANKT POELTEN"), name_key("N. Las Vegas")
    ('stpolten', 'stpolten', 'northlasvegas')
    """
    parts = words(text)
    if len(parts) > 1:
        if len(parts[1]) > 1:
            parts[0] = _DIRECTIONS.get(parts[0], parts[0])
        parts = [_SHORT_FORMS.get(part, part) for part in parts]
    key = "".join(parts)
    if len(key) <= LONGEST_CODE:
        return key
    return key.replace("ue", "u").replace("oe", "o").replace("ae", "a").replace("aa", "a")


def partial_keys(text: str) -> list[str]:
    """The keys of a name's first and last words, the most words first.

    >>> partial_keys("Depot Le Havre")
    ['depotle', 'lehavre', 'depot', 'havre']
    """
    parts = words(text)
    ends = (
        end
        for count in range(min(len(parts) - 1, 3), 0, -1)
        for end in (parts[:count], parts[-count:])
    )
    return [key for end in ends if len(key := name_key(" ".join(end))) > LONGEST_CODE]


class SimilarKeys:
    """Finds the keys that are one typing error away from another.

    One error leaves the start or the end of a key whole, so keys are filed under both.

    >>> SimilarKeys(["hamburg", "homburg", "marburg"]).to("hambrug")
    ['hamburg']
    """

    def __init__(self, keys: Iterable[str]) -> None:
        self._filed: dict[str, list[str]] = {}
        for key in keys:
            for end in _ends(key, len(key)):
                self._filed.setdefault(end, []).append(key)

    def to(self, key: str) -> list[str]:
        if len(key) < SHORTEST_MISSPELT:
            return []
        # A quick test first: the other end is whole too, unless the error is right at it.
        first, last, head, tail = key[:2], key[-2:], key[:-3], key[3:]
        near = []
        for length in range(len(key) - 1, len(key) + 2):
            starting, ending = (self._filed.get(end, ()) for end in _ends(key, length))
            near += [each for each in starting if each.endswith(last) or each.startswith(head)]
            near += [each for each in ending if each.startswith(first) or each.endswith(tail)]
        return sorted(known for known in set(near) if one_error_apart(key, known))


def _ends(key: str, length: int) -> tuple[str, str]:
    half = (length - 1) // 2
    return f"{key[:half]}<{length}", f"{length}>{key[len(key) - half :]}"


def one_error_apart(a: str, b: str) -> bool:
    """Whether a letter was changed, added or left out, or two neighbours were swapped."""
    at, shorter = 0, min(len(a), len(b))
    while at < shorter and a[at] == b[at]:
        at += 1
    if len(a) != len(b):
        return a[at + 1 :] == b[at:] or a[at:] == b[at + 1 :]
    swapped = a[at : at + 2] == b[at : at + 2][::-1]
    return a[at + 1 :] == b[at + 1 :] or (swapped and a[at + 2 :] == b[at + 2 :])
