"""The SQLite file that holds one person's work."""

import hashlib
import os
import sqlite3
from collections.abc import Iterator
from contextlib import closing, contextmanager, suppress
from pathlib import Path

from platformdirs import user_data_path

from locinv.model import InputError
from locinv.workspace.folders import is_local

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
# These are made at the first save, and the file keeps its format: an older locinv passes over them.
_ADDED_TABLES = (
    """CREATE TABLE IF NOT EXISTS best_known (
        data TEXT NOT NULL REFERENCES data ON DELETE CASCADE,
        changes TEXT NOT NULL,
        result TEXT NOT NULL,
        searched INTEGER NOT NULL,
        PRIMARY KEY (data, changes)
    )""",
    """CREATE TABLE IF NOT EXISTS outcomes (
        study INTEGER NOT NULL REFERENCES studies ON DELETE CASCADE,
        kind TEXT NOT NULL,
        data TEXT NOT NULL REFERENCES data ON DELETE CASCADE,
        content BLOB NOT NULL,
        PRIMARY KEY (study, kind)
    )""",
)


def workspace_path(visitor: str | None = None) -> Path:
    """The file of this computer's user, or of the visitor who holds a secret token."""
    home = Path(os.environ.get("LOCINV_HOME") or user_data_path("locinv", appauthor=False))
    if visitor is None:
        return home.expanduser() / "workspace.sqlite"
    return home.expanduser() / "visitors" / f"{hashlib.sha256(visitor.encode()).hexdigest()}.sqlite"


@contextmanager
def transaction(
    path: Path, *, writing: bool = True, wait: float | None = None
) -> Iterator[sqlite3.Connection]:
    """All or nothing, and one writer at a time, whichever thread or process asks."""
    try:
        path.parent.mkdir(parents=True, exist_ok=True, mode=0o700)
        with closing(_connect(path, _WAIT_SECONDS if wait is None else wait)) as db:
            new = _version(db, path) == 0
            if writing or new:
                _choose_journal(db, path)
            db.execute("BEGIN IMMEDIATE" if writing or new else "BEGIN")
            if new and _version(db, path) == 0:  # unless another tab has been quicker
                for statement in _SCHEMA:
                    db.execute(statement)
            if writing:
                for statement in _ADDED_TABLES:
                    db.execute(statement)
            yield db
            db.execute("COMMIT")
    except (sqlite3.DatabaseError, OSError) as error:
        busy = getattr(error, "sqlite_errorname", "").startswith("SQLITE_BUSY")
        advice = (
            "Close any other program that has the file open, and try again."
            if busy
            else "Set LOCINV_HOME to keep your work in another folder."
        )
        raise InputError(
            f"The saved work in {path} cannot be used: {error}. It has been left as it is. {advice}"
        ) from error


def has_table(db: sqlite3.Connection, name: str) -> bool:
    """A file that has only been read since an older locinv wrote it lacks the added tables."""
    return db.execute("SELECT 1 FROM sqlite_master WHERE name = ?", [name]).fetchone() is not None


def _connect(path: Path, wait: float) -> sqlite3.Connection:
    # Even to read, SQLite would make a log beside the file, which a read-only folder forbids.
    logged = any(Path(f"{path}-{suffix}").exists() for suffix in ("wal", "journal"))
    immutable = not os.access(path.parent, os.W_OK) and not logged
    address = f"{path.resolve().as_uri()}?immutable=1" if immutable else path
    db = sqlite3.connect(address, wait, isolation_level=None, uri=immutable)
    db.row_factory = sqlite3.Row
    db.text_factory = lambda text: text.decode(errors="replace")  # one bad name spoils no list
    db.execute("PRAGMA foreign_keys = ON")
    return db


def _version(db: sqlite3.Connection, path: Path) -> int:
    version: int = db.execute("PRAGMA user_version").fetchone()[0]
    if version > FORMAT_VERSION:
        raise InputError(
            f"The saved work in {path} has format {version}, and this locinv reads up to "
            f"{FORMAT_VERSION}. Upgrade locinv, or set LOCINV_HOME to another folder."
        )
    return version


def _choose_journal(db: sqlite3.Connection, path: Path) -> None:
    """With a write-ahead log no reader holds up a save, but two computers cannot share one."""
    wanted = "wal" if is_local(path.parent) else "delete"
    if db.execute("PRAGMA journal_mode").fetchone()[0] != wanted:
        (wait,) = db.execute("PRAGMA busy_timeout").fetchone()
        db.execute("PRAGMA busy_timeout = 0")
        with suppress(sqlite3.OperationalError):  # it is in use: the next save tries again
            db.execute(f"PRAGMA journal_mode = {wanted}")
        db.execute(f"PRAGMA busy_timeout = {wait}")
