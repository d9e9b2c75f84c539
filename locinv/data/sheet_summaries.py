"""How each sheet was read, as plain values that hold none of its bulk."""

from dataclasses import dataclass

from locinv.data.answers import BY_LEVEL, MATRICES
from locinv.data.detect.headers import WIDEST_SEARCHED
from locinv.data.detect.layout import Layout
from locinv.data.detect.match import Context, Match

PREVIEW_ROWS = 3
_LONGEST_SHOWN = 200


@dataclass(frozen=True)
class SheetSummary:
    label: str
    file: str
    form: str  # such as "UTF-8 text, separated by commas"
    role: str  # one of `ROLES`, unless it was not recognised
    header_row: int  # rows count from 1
    possible_header_rows: list[int]
    titles: list[str]
    preview: dict[int, list[str]]
    columns: dict[str, dict[str, str]]  # a table that it gives → its columns → their headers
    also_read: list[str]  # what else is read from it, in words


def summarise_sheets(context: Context) -> list[SheetSummary]:
    return [
        _summary(layout, role, [match for match in context.matches if match.layout is layout])
        for layout, role in context.roles.items()
    ]


def _summary(layout: Layout, role: str, matches: list[Match]) -> SheetSummary:
    sheet, titles = layout.sheet, layout.titles[:WIDEST_SEARCHED]
    below = [(i, row) for i, row in sheet.head.items() if i >= layout.first_row][:PREVIEW_ROWS]
    padding = [""] * len(titles)
    return SheetSummary(
        label=sheet.label,
        file=sheet.file,
        form=sheet.form,
        role=role,
        header_row=layout.header_row + 1,
        possible_header_rows=[i + 1 for i in sheet.head] or [1],
        titles=titles,
        preview={
            i + 1: [c[:_LONGEST_SHOWN] for c in (row + padding)[: len(titles)]] for i, row in below
        },
        columns={
            match.table: {
                name: match.header(name)
                for name in sorted(match.columns, key=match.columns.__getitem__)
            }
            for match in matches
        },
        also_read=list(dict.fromkeys(words for match in matches for words in _also_read(match))),
    )


def _also_read(match: Match) -> list[str]:
    titles = match.layout.titles
    if match.role in MATRICES:
        return [f"a matrix of {MATRICES[match.role]}"]
    said = [f"the unit of {name} from {titles[j]}" for name, j in match.units.items()]
    for name, positions in match.across.items():
        first, *_, last = (
            (titles[j] for j in positions.values()) if len(positions) > 1 else [*positions] * 2
        )
        what = f"{name} by level" if name in BY_LEVEL.values() else f"demand by {name}"
        what = f"{name} by DC" if match.table == "inbound" else what
        said.append(f"{what} from {first} to {last}")
    named = set(match.columns.values())
    said += [
        f"{titles[j]} to join {label}" for label, j in match.shared_keys.items() if j not in named
    ]
    said += [f"{titles[j]} to choose rows" for j in {*match.excluded, *match.serving} - named]
    return said
