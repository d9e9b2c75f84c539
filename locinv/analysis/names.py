"""Users' names, cut to the room that a chart, table or sentence has for them."""

from collections import Counter
from collections.abc import Iterable

LABEL_LENGTH = 24  # characters, beside a mark or on an axis
NAME_LENGTH = 40  # in a table, a control, a sentence or hover text


def shortened(name: str, length: int = LABEL_LENGTH) -> str:
    """A name cut in the middle, as long names often differ only at the end.

    >>> shortened("Regional distribution centre, North 2")
    'Regional distrib…North 2'
    """
    tail = (length - 1) // 3
    return (
        name if len(name) <= length else f"{name[: length - 1 - tail]}…{name[len(name) - tail :]}"
    )


def short_names(names: Iterable[str], length: int = NAME_LENGTH) -> dict[str, str]:
    """Each name shortened, unless it would then look like another."""
    short = {name: shortened(name, length) for name in names}
    count = Counter(short.values())
    return {name: label if count[label] == 1 else name for name, label in short.items()}
