"""The steps that a workspace's transactions are made of."""

from collections.abc import Iterable
from sqlite3 import Connection
from typing import Any, NamedTuple

from locinv.data.export.serialisation import from_bytes, to_bytes
from locinv.model import InputError, Instance, Result, Scenario
from locinv.workspace import records
from locinv.workspace.records import Study, free_name

NEXT_VISIT = "(SELECT coalesce(max(visit), 0) + 1 FROM studies)"


class Entry(NamedTuple):
    """A scenario on its way into a new study."""

    scenario: Scenario
    working: bool = False
    solved_on: Instance | None = None
    result: Result | None = None


class OutcomeEntry(NamedTuple):
    """An outcome on its way into a new study."""

    kind: str
    data: Instance
    content: bytes


def column(db: Connection, query: str, *values: object) -> list[Any]:
    return [row[0] for row in db.execute(query, values)]


def find_study(db: Connection, study: int) -> Study:
    for row in db.execute("SELECT id, name, data FROM studies WHERE id = ?", [study]).fetchall():
        return Study(*row)
    raise InputError("That study has been deleted, perhaps in another tab.")


def add_study(
    db: Connection, name: str, data: Instance, entries: Iterable[Entry | OutcomeEntry] = ()
) -> Study:
    study = insert_study(db, name, put_data(db, data))
    for entry in entries:
        if isinstance(entry, Entry):
            insert_scenario(db, study.id, entry)
        else:
            put_outcome(db, study.id, entry.kind, put_data(db, entry.data), entry.content)
    return study


def insert_study(db: Connection, name: str, key: str) -> Study:
    name = free_name(name, column(db, "SELECT name FROM studies"))
    query = f"INSERT INTO studies (name, data, visit) VALUES (?, ?, {NEXT_VISIT})"
    return Study(db.execute(query, [name, key]).lastrowid or 0, name, key)


def insert_scenario(db: Connection, study: int, entry: Entry) -> int:
    query = (
        "INSERT INTO scenarios (study, working, name, changes, solved_on, result) "
        "VALUES (?, ?, ?, ?, ?, ?)"
    )
    scenario = [entry.scenario.name, records.changes_to_json(entry.scenario)]
    key = entry.solved_on and put_data(db, entry.solved_on)
    result = entry.result and records.result_to_json(entry.result)
    return db.execute(query, [study, entry.working, *scenario, key, result]).lastrowid or 0


def put_outcome(db: Connection, study: int, kind: str, key: str, content: bytes) -> None:
    """In place of the last of its kind. Nothing is put if the study or the data has gone."""
    query = "SELECT t.id, ?, key, ? FROM studies t, data WHERE t.id = ? AND key = ?"
    db.execute(f"INSERT OR REPLACE INTO outcomes {query}", [kind, content, study, key])


def sibling_names(db: Connection, scenario: int) -> list[str]:
    study = "(SELECT study FROM scenarios WHERE id = ?)"
    query = f"SELECT name FROM scenarios WHERE NOT working AND id != ? AND study = {study}"
    return column(db, query, scenario, scenario)


def put_data(db: Connection, instance: Instance) -> str:
    key = records.data_key(instance)
    if not column(db, "SELECT 1 FROM data WHERE key = ?", key):
        db.execute("INSERT INTO data VALUES (?, ?)", [key, to_bytes(instance)])
    return key


def restore_data(db: Connection, instance: Instance) -> None:
    """Replace the stored copy of this data, if there is one and it is damaged."""
    key = records.data_key(instance)
    for content in column(db, "SELECT content FROM data WHERE key = ?", key):
        try:
            from_bytes(content)
        except InputError:
            db.execute("UPDATE data SET content = ? WHERE key = ?", [to_bytes(instance), key])


def carry_results(db: Connection, study: Study, key: str) -> None:
    """To data with the same figures, in which only words such as the currency have changed."""
    query = "UPDATE scenarios SET solved_on = ? WHERE study = ? AND solved_on = ?"
    db.execute(query, [key, study.id, study.data])
    query = "UPDATE outcomes SET data = ? WHERE study = ? AND data = ?"
    db.execute(query, [key, study.id, study.data])
    query = "SELECT ?, changes, result, searched FROM best_known WHERE data = ?"
    db.execute(f"INSERT OR IGNORE INTO best_known {query}", [key, study.data])


def drop_unused_data(db: Connection) -> None:
    db.execute(
        "DELETE FROM data WHERE key NOT IN (SELECT data FROM studies) "
        "AND key NOT IN (SELECT solved_on FROM scenarios WHERE solved_on IS NOT NULL) "
        "AND key NOT IN (SELECT data FROM outcomes)"
    )
