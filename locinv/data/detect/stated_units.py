"""All that a sheet says of each column's unit, in its header and round it."""

from collections.abc import Sequence

from locinv.data.columns import CUSTOMER, DC, TABLES, Column
from locinv.data.detect import headers
from locinv.data.detect.captions import caption_terms, name_terms
from locinv.data.detect.match import Match
from locinv.data.detect.unit_words import Term, terms, tokens
from locinv.data.detect.units import convert
from locinv.data.findings import Unused
from locinv.data.problems import quote
from locinv.data.text import words


def stated_units(
    match: Match, columns: Sequence[Column], notes: Sequence[str] = ()
) -> dict[str, list[Term]]:
    """What is said of each column's unit. Its own header counts for more than any caption."""
    layout = match.layout
    corner = layout.headers[match.columns.get(TABLES[match.table][0].name, 0) :][:1]
    corner = [text for text in corner if not text[:1].isalpha() or "(" in text or "/" in text]
    is_figure = match.table != "orders" and TABLES[match.table][0].name in match.columns
    captions = [*layout.title_cells, *notes, *corner * is_figure]
    sources = [caption_terms(captions, columns), name_terms(match.sheet.name, columns)]
    said = {}
    for column in columns:
        position = match.columns[column.name]
        found = list(header_terms(layout.headers[position], column))
        group = caption_terms([layout.groups[position]], [column], about_them=True)
        for source in (group, *sources):
            kinds = {term.kind for term in found} - {"word"}
            found += [term for term in source.get(column.name, ()) if term.kind not in kinds]
        said[column.name] = found
    for title in layout.title_cells:
        if not any(caption_terms([title], columns).values()):
            why = f"the title {quote(title)} gives no unit for its columns"
            match.context.findings.unused.append(Unused(match.sheet.label, why=why, part="title"))
    return said


def sheet_units(match: Match, column: Column, corner: int) -> list[Term]:
    """The same for a sheet whose cells all hold one column's figures, such as a matrix."""
    layout = match.layout
    corner_text = "".join(layout.headers[corner : corner + 1])
    found = list(header_terms(corner_text, column)) if _names_figures(corner_text) else []
    titles = caption_terms(layout.title_cells, [column], about_them=True)
    name = caption_terms([match.sheet.name], [column], about_them=True)
    for source in (titles[column.name], [t for t in name[column.name] if t.kind != "word"]):
        kinds = {term.kind for term in found} - {"word"}
        found += [term for term in source if term.kind not in kinds]
    return found


def _names_figures(corner: str) -> bool:
    """And not the two sides, as "DC / Customer" does."""
    sides = [word for word in words(corner) if any(headers.rank(word, c) for c in (DC, CUSTOMER))]
    return len(sides) < len(words(corner)) or not words(corner)


def header_terms(header: str, column: Column) -> Sequence[Term]:
    """Of a header that the user has matched, only the words that may be units count."""
    naming = headers.naming(header, column)
    if naming is not None and naming.whole:
        return naming.terms
    said = terms(tokens(header))
    return [
        term
        for term in said
        if term.kind != "number"
        and (term.bracketed or term.per or term.kind != "word")
        and (term.bracketed or term.per or not convert([term], column).unclear)
        and (term.per or term.kind != "load")
    ]
