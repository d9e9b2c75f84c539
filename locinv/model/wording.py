"""Counts and lists as they stand in a sentence."""

from collections.abc import Sequence

MOST_NAMED = 5


def listed(names: Sequence[str]) -> str:
    """Names in a sentence. Semicolons part them where they hold commas of their own.

    >>> listed(["Lyon", "Rome", "Milan"]), listed(["Reno, NV", "Waco, TX", "Troy, NY"])
    ('Lyon, Rome and Milan', 'Reno, NV; Waco, TX and Troy, NY')
    """
    if len(names) > MOST_NAMED + 1:
        names = [*names[:MOST_NAMED], f"{len(names) - MOST_NAMED:,} more"]
    comma = "; " if any("," in name for name in names) else ", "
    return " and ".join(part for part in (comma.join(names[:-1]), *names[-1:]) if part)


def counted(count: int, noun: str) -> str:
    return f"{count:,} {noun}{'' if count == 1 else 's'}"
