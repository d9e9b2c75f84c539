"""Users' text in Streamlit's Markdown."""

import re
from collections.abc import Iterable

from locinv.analysis.names import short_names

_PUNCTUATION = re.compile(r"[!-/:-@\[-`{-~]")
# Emoji codes, arrows and bare links are made after escapes are read, so an invisible joiner
# has to break them up.
_RECOGNISED_LATER = re.compile(r"(?<=[:@])(?=\S)|(?<=[-<>~])(?=[->=])|(?<=www)(?=\.)", re.I)


def escape(text: str) -> str:
    r"""Text that Markdown shows as typed.

    >>> print(escape("*a* $5 <b>"))
    \*a\* \$5 \<b\>
    """
    joined = _RECOGNISED_LATER.sub("\N{WORD JOINER}", text)
    return "  \n".join(_PUNCTUATION.sub(r"\\\g<0>", line.strip()) for line in joined.splitlines())


def labels_of(names: Iterable[str]) -> dict[str, str]:
    """Markdown labels for a control's options, with long names cut."""
    return {name: escape(short) for name, short in short_names(names, 36).items()}


def file_stem(name: str) -> str:
    """A name that any system takes for a file.

    >>> file_stem("Close Memphis, TN / +20%")
    'Close-Memphis-TN-20'
    """
    return "-".join(re.findall(r"\w+", name))[:80] or "locinv"
