"""The SQLite file that holds one person's work."""

import hashlib
import os
import sqlite3
from collections.abc import Iterator
from contextlib import closing, contextmanager
from pathlib import Path

from platformdirs import user_data_path

from locinv.model import InputError

FORMAT_VERSION = 1
_WAIT_SECONDS = 30  # for another tab's or process's save

_SCHEMA = (
    # Each version of a study's data, kept for as long as the study or a result refers to it.
    "CREATE TABLE data (key TEXT PRIMARY KEY, content BLOB NOT NULL)",
    """CREATE TABLE studies (
        id INTEGER PRIMARY KEY AUTOINCREMENT,
        name TEXT NOT NULL UNIQUE,
        data TEXT NOT NULL REFERENCES data,
        preferences TEXT NOT NULL DEFAULT '{}',
        visit INTEGER NOT NULL  -- the highest was opened last
    )""",
    """CREATE TABLE scenarios (
        id INTEGER PRIMARY KEY AUTOINCREMENT,
        study INTEGER NOT NULL REFERENCES studies ON DELETE CASCADE,
        working INTEGER NOT NULL,  -- 1 for the state of the controls, 0 for a saved scenario
        name TEXT NOT NULL,
        changes TEXT NOT NULL,
        solved_on TEXT REFERENCES data,
        result TEXT,
        UNIQUE (study, working, name)
    )""",
    f"PRAGMA user_version = {FORMAT_VERSION}",
)


def workspace_path(visitor: str | None = None) -> Path:
    """The file of this computer's user, or of the visitor who holds a secret token."""
    home = Path(os.environ.get("LOCINV_HOME") or user_data_path("locinv", appauthor=False))
    if visitor is None:
        return home.expanduser() / "workspace.sqlite"
    return home.expanduser() / "visitors" / f"{hashlib.sha256(visitor.encode()).hexdigest()}.sqlite"


@contextmanager
def transaction(path: Path) -> Iterator[sqlite3.Connection]:
    """All or nothing, and one at a time, whichever thread or process asks."""
    try:
        path.parent.mkdir(parents=True, exist_ok=True, mode=0o700)
        with closing(sqlite3.connect(path, _WAIT_SECONDS, isolation_level=None)) as db:
            db.row_factory = sqlite3.Row
            db.execute("PRAGMA foreign_keys = ON")
            db.execute("BEGIN IMMEDIATE")
            _prepare(db, path)
            yield db
            db.execute("COMMIT")
    except (sqlite3.DatabaseError, OSError) as error:
        raise InputError(
            f"The saved work in {path} cannot be used: {error}. It has been left as it is. "
            "Set LOCINV_HOME to keep your work in another folder."
        ) from error


def _prepare(db: sqlite3.Connection, path: Path) -> None:
    (version,) = db.execute("PRAGMA user_version").fetchone()
    if version > FORMAT_VERSION:
        raise InputError(
            f"The saved work in {path} has format {version}, and this locinv reads up to "
            f"{FORMAT_VERSION}. Upgrade locinv, or set LOCINV_HOME to another folder."
        )
    if version == 0:
        for statement in _SCHEMA:
            db.execute(statement)
