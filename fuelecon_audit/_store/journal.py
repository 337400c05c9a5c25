"""A case's journal: one SQLite table, to which entries are only ever added.

It keeps SQLite's default rollback journal, because WAL does not work on a shared drive.
"""

from __future__ import annotations

import datetime
import json
import shutil
import sqlite3
import tempfile
import threading
from collections.abc import Iterator, Mapping, Sequence
from contextlib import closing, contextmanager, suppress
from enum import StrEnum
from pathlib import Path
from typing import Any, NamedTuple

from .._model.text import printable
from ..errors import AuditError, InputError, OutputError
from .case_files import damaged

SECONDS_TO_WAIT = 30.0
_ALL = -1  # SQLite's LIMIT for none
_REFUSE = "BEGIN SELECT RAISE(ABORT, 'entries are only ever added'); END"
_SCHEMA = (
    """CREATE TABLE entries (
        number INTEGER PRIMARY KEY,
        at TEXT NOT NULL,
        who TEXT NOT NULL,
        kind TEXT NOT NULL,
        round INTEGER,
        content TEXT NOT NULL
    )""",
    f"CREATE TRIGGER no_update BEFORE UPDATE ON entries {_REFUSE}",
    f"CREATE TRIGGER no_delete BEFORE DELETE ON entries {_REFUSE}",
    # INSERT OR REPLACE fires neither of those.
    "CREATE TRIGGER no_replace BEFORE INSERT ON entries "
    f"WHEN EXISTS (SELECT 1 FROM entries WHERE number = NEW.number) {_REFUSE}",
)
# Closing a file drops all of this process's locks on it, also those of another thread.
_creating = threading.Lock()


class Kind(StrEnum):
    BEGUN = "begun"
    """The first entry, with the case's id."""
    MIGRATED = "migrated"
    """All before it was taken from a folder of format 1."""
    DECISION = "decision"
    RESPONSE = "response"
    DETAIL = "detail"
    HEADERS = "headers"
    CONFIRMATORY = "confirmatory"
    """It names all of the reviewer's own files that count from now on."""
    ROUND_ADDED = "round_added"
    ROUND_TAKEN_BACK = "round_taken_back"
    DOCUMENT = "document"
    UNDONE = "undone"
    """It names the decisions and responses that no longer count."""
    LETTER_SENT = "letter_sent"
    LETTER_ANSWERED = "letter_answered"
    STATUS = "status"
    """The case was closed, reopened, archived or restored."""


class Entry(NamedTuple):
    number: int
    at: str
    """In UTC, as ISO 8601. Blank where format 1 had not recorded it."""
    who: str
    kind: Kind
    round: int | None
    content: Mapping[str, Any]


class Transaction:
    """While it lasts, no other thread or process adds to the journal."""

    def __init__(self, connection: sqlite3.Connection, known: Sequence[Entry]) -> None:
        self._connection = connection
        if not _has_table(connection):
            for statement in _SCHEMA:
                connection.execute(statement)
        self.entries = _continued(connection, known)
        self._now = datetime.datetime.now(datetime.UTC).isoformat(timespec="seconds")

    def add(
        self,
        kind: Kind,
        who: str,
        round: int | None,
        content: Mapping[str, Any],
        at: str | None = None,
    ) -> None:
        number = self.entries[-1].number + 1 if self.entries else 1
        at = self._now if at is None else at
        row = (number, at, printable(who), kind.value, round, json.dumps(content))
        self._connection.execute("INSERT INTO entries VALUES (?, ?, ?, ?, ?, ?)", row)
        self.entries.append(_entry(*row))


def read_entries(path: Path, known: Sequence[Entry] = (), most: int = _ALL) -> list[Entry]:
    """Return them in order. There are none until the first transaction has ended.

    `known` were read from it before, and need not be read again.
    """
    if not path.exists():
        return []
    try:
        return _read(path, known, most)
    except sqlite3.Error as error:
        if _code(error) not in (sqlite3.SQLITE_READONLY, sqlite3.SQLITE_CANTOPEN):
            raise _failure(path, error) from None
    # A save was cut short, and what it began cannot be undone in a folder that is read-only.
    try:
        with tempfile.TemporaryDirectory() as folder:
            for name in (path.name, f"{path.name}-journal"):
                shutil.copyfile(path.with_name(name), Path(folder, name))
            return _read(Path(folder, path.name), known, most)
    except (OSError, sqlite3.Error):
        raise InputError(f"{path}: it cannot be read. Ask for permission to read it.") from None


@contextmanager
def transaction(path: Path, known: Sequence[Entry] = ()) -> Iterator[Transaction]:
    """All that is added is on the disk when this ends, or none of it is.

    `known` are its first entries, which need not be read again.
    """
    try:
        # SQLite would not let a group write to it, whatever the folder and the user allow.
        with _creating, suppress(FileExistsError):
            path.open("xb").close()
    except OSError as error:
        raise OutputError(f"{path} could not be written: {error.strerror}.") from None
    try:
        with closing(_connect(path)) as connection:
            connection.execute("BEGIN IMMEDIATE")
            yield Transaction(connection, known)
            connection.execute("COMMIT")
    except sqlite3.Error as error:
        raise _failure(path, error) from None


def _connect(path: Path) -> sqlite3.Connection:
    return sqlite3.connect(path, timeout=SECONDS_TO_WAIT, isolation_level=None)


def _read(path: Path, known: Sequence[Entry], most: int) -> list[Entry]:
    with closing(_connect(path)) as connection:
        return _continued(connection, known, most) if _has_table(connection) else []


def _continued(
    connection: sqlite3.Connection, known: Sequence[Entry], most: int = _ALL
) -> list[Entry]:
    """A journal that was replaced, as by a copy, no longer begins and ends as `known` do."""
    ends = [*known[:1], *known[-1:]]
    if known and all(_entries(connection, each.number - 1, 1) == [each] for each in ends):
        return [*known, *_entries(connection, after=known[-1].number)]
    return _entries(connection, most=most)


def _has_table(connection: sqlite3.Connection) -> bool:
    return bool(connection.execute("SELECT 1 FROM sqlite_master WHERE name = 'entries'").fetchall())


def _entries(connection: sqlite3.Connection, after: int = 0, most: int = _ALL) -> list[Entry]:
    query = "SELECT * FROM entries WHERE number > ? ORDER BY number LIMIT ?"
    rows = connection.execute(query, [after, most]).fetchall()
    try:
        return [_entry(*row) for row in rows]
    except (ValueError, TypeError):
        raise sqlite3.DatabaseError("an entry cannot be read") from None


def _entry(number: int, at: str, who: str, kind: str, round: int | None, content: str) -> Entry:
    return Entry(number, at, who, Kind(kind), round, dict(json.loads(content)))


def _code(error: sqlite3.Error) -> int:
    """Return SQLite's primary result code."""
    return getattr(error, "sqlite_errorcode", 0) & 0xFF


def _failure(path: Path, error: sqlite3.Error) -> AuditError:
    code = _code(error)
    if code in (sqlite3.SQLITE_BUSY, sqlite3.SQLITE_LOCKED):
        return OutputError(f"{path}: another program is holding it. Close that, and try again.")
    if code in (sqlite3.SQLITE_READONLY, sqlite3.SQLITE_CANTOPEN):
        return OutputError(f"{path} is read-only. Work on a copy of the case's folder.")
    if code in (sqlite3.SQLITE_FULL, sqlite3.SQLITE_IOERR):
        return OutputError(f"{path}: {error}. Check the drive and its free space, and try again.")
    return damaged(path)
