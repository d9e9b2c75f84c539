"""Tables in pieces: further sheets of customers or DCs, and sheets of locations."""

from locinv.data.columns import ADDRESS, KEYS, PLACE
from locinv.data.detect import linking, recognition
from locinv.data.detect.columns_of_sheet import match_columns
from locinv.data.detect.layout import Layout
from locinv.data.detect.match import Context, Match
from locinv.data.detect.recognition import UNKNOWN
from locinv.data.detect.sizes import admit, within_limits

PLACE_COLUMNS = {column.name for column in PLACE}
_COORDINATES = PLACE_COLUMNS - {column.name for column in ADDRESS}


def with_pieces(context: Context, places: list[Match], orders: list[Match]) -> list[Match]:
    """The sheets of places, and those that can be joined to them by a key that they share."""
    for match in [m for m in places if _only_locates_others(m, [*places, *orders])]:
        places = [other for other in places if other is not match]
        context.roles[match.layout] = "locations"
    mains = [match for match in places if not match.is_piece]
    for layout, role in context.roles.items():
        if role == UNKNOWN and layout.headers and (piece := _piece(context, layout, places)):
            context.roles[layout] = piece.table
            places = [*places, piece]
    for piece in (match for match in places if match.is_piece):
        for main in (match for match in mains if match.table == piece.table):
            if keys := linking.shared_key(piece, main) or _own_keys(piece, main):
                piece.columns[KEYS[piece.table]], main.shared_keys[piece.sheet.label] = keys
    unplaced = [m for m in (*mains, *orders) if not _COORDINATES & m.columns.keys()]
    located = (_locations(context, layout, unplaced) for layout in context.roles)
    return [*places, *filter(None, located)]


def _only_locates_others(match: Match, others: list[Match]) -> bool:
    """A list of names and coordinates may say where another table's places are."""
    columns = match.columns.keys()
    bare = columns <= {KEYS[match.table], *PLACE_COLUMNS} and columns & PLACE_COLUMNS
    if not bare or recognition.is_announced(match.layout, match.table, match.context.answers):
        return False
    unplaced = (
        m for m in others if m.layout is not match.layout and not PLACE_COLUMNS & m.columns.keys()
    )
    return any(linking.shared_key(match, other, 0.9) for other in unplaced)


def _piece(context: Context, layout: Layout, places: list[Match]) -> Match | None:
    """The sheet as more columns of the customers or of the DCs, if it has only new ones."""
    for main in (match for match in places if not match.is_piece):
        piece = match_columns(context, layout, main.table)
        own = (piece.columns.keys() | piece.across.keys()) - {KEYS[main.table], *PLACE_COLUMNS}
        given = {name for m in places if m.table == main.table for name in m.columns}
        if own and not own & given and within_limits(piece) and linking.shared_key(piece, main):
            piece.is_piece = True
            return (
                None
                if linking.link_matrix(layout, [m for m in places if not m.is_piece])
                else piece
            )
    return None


def _locations(context: Context, layout: Layout, unplaced: list[Match]) -> Match | None:
    role = context.roles[layout]
    if role != "locations" and not (role == UNKNOWN and unplaced and layout.candidates(PLACE)):
        return None
    piece = match_columns(context, layout, "locations")
    if not (admit(piece) if role == "locations" else within_limits(piece)):
        return None
    joined = {main: keys for main in unplaced if (keys := linking.shared_key(piece, main))}
    if not joined:
        if role == "locations":
            message = "It is left out: no table that lacks coordinates names its locations."
            context.findings.warnings.append(piece.problem(message, ""))
        return None
    piece.columns["location"] = next(iter(joined.values()))[0]
    for main, (own_key, position) in joined.items():
        if own_key == piece.columns["location"]:
            main.shared_keys[layout.sheet.label] = position
    context.roles[layout] = "locations"
    return piece


def _own_keys(piece: Match, main: Match) -> tuple[int, int] | None:
    name = KEYS[main.table]
    both = name in piece.columns and name in main.columns
    return (piece.columns[name], main.columns[name]) if both else None
