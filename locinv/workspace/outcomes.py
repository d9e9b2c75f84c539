"""The latest outcome of each kind of sweep, stress test and decision that a study has run."""

from functools import lru_cache
from typing import Any, NamedTuple

from locinv.model import Instance
from locinv.workspace import records, rows
from locinv.workspace.database import has_table, transaction
from locinv.workspace.outcome_json import Outcome, kind_of, outcome_from_plain, outcome_to_plain
from locinv.workspace.records import Study
from locinv.workspace.store import Workspace


class SavedOutcome(NamedTuple):
    outcome: Outcome
    data: Instance  # that it was run on, with no scenario applied
    key: str  # of that data
    current: bool  # the study's data has not been edited since


def save_outcome(workspace: Workspace, study: Study, outcome: Outcome) -> None:
    """Keep what was found on `study.data`, unless the study or that data has gone meanwhile."""
    content = records.packed(outcome_to_plain(outcome))
    with transaction(workspace.path) as db:
        rows.put_outcome(db, study.id, kind_of(outcome), study.data, content)
        rows.drop_unused_data(db)


def saved_outcome(workspace: Workspace, study: int, kind: str) -> SavedOutcome | None:
    """One that is no longer as it was saved raises `DamagedError`."""
    for _, key, content, current in _rows(workspace, study, kind):
        return SavedOutcome(_read(workspace, kind, key, content), workspace.data(key), key, current)
    return None


def saved_kinds(workspace: Workspace, study: int) -> list[str]:
    return [kind for kind, *_ in _rows(workspace, study, None)]


def _rows(workspace: Workspace, study: int, kind: str | None) -> list[tuple[Any, ...]]:
    query = (
        "SELECT kind, o.data, content, o.data = t.data FROM outcomes o, studies t "
        "WHERE t.id = study AND study = ? AND kind = coalesce(?, kind) ORDER BY kind"
    )
    with transaction(workspace.path, writing=False) as db:
        found = db.execute(query, [study, kind]) if has_table(db, "outcomes") else ()
        return [(*row[:3], bool(row[3])) for row in found]


@lru_cache(maxsize=12)
def _read(workspace: Workspace, kind: str, key: str, content: bytes) -> Outcome:
    with records.reading(f"The saved {kind}", "Run it again."):
        return outcome_from_plain(kind, records.unpacked(content), workspace.data(key))
