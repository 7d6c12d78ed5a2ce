"""All that the page adds to a workbook, in one SQLite file beside it.

A *mark* is one fact about one person on one date, such as their shift or a pin. Marks go by names
and dates, so they outlive edits of the workbook. A *step* changes some marks, and can be undone.
"""

import json
import os
import sqlite3
from collections.abc import Iterator, Mapping
from contextlib import closing, contextmanager
from pathlib import Path
from typing import Any, NamedTuple

from parallel_roster.problem.errors import InputError

FORMAT_VERSION = 1
SUFFIX = ".planner.sqlite"
MOST_STEPS = 500  # that can be undone

# The layers of marks. Users' files hold these words. A shift's, a pin's and a wish's value is the
# name of a shift, or empty for a day off; leave's is its kind; the last's is a JSON list of rules.
SHIFT, PIN, LEAVE, WISH, ACCEPTED = LAYERS = "shift", "pin", "leave", "wish", "accepted"

_APPLICATION_ID = 0x50526F73
_BUSY_SECONDS = 10  # for which another process may hold the file
_COMPANIONS = ("", "-journal", "-wal", "-shm")  # the endings of all files that SQLite may open
_TABLES = (
    "CREATE TABLE marks (layer TEXT, person TEXT, date TEXT, value TEXT NOT NULL,"
    " PRIMARY KEY (layer, person, date)) WITHOUT ROWID",
    "CREATE TABLE steps (number INTEGER PRIMARY KEY, words TEXT, changes TEXT, is_undone INTEGER)",
    "CREATE TABLE versions (number INTEGER PRIMARY KEY, published TEXT, shifts TEXT)",
    "CREATE TABLE notes (name TEXT PRIMARY KEY, content TEXT)",
    "INSERT INTO notes VALUES ('revision', '0')",
    f"PRAGMA application_id = {_APPLICATION_ID}",
    f"PRAGMA user_version = {FORMAT_VERSION}",
)
_AT_SPOT = "WHERE layer = ? AND person = ? AND date = ?"
_TO_UNDO = "FROM steps WHERE NOT is_undone ORDER BY number DESC LIMIT 1"
_TO_REDO = "FROM steps WHERE is_undone ORDER BY number LIMIT 1"

Shifts = dict[str, dict[str, str]]  # by person and ISO date, without the days off


class Spot(NamedTuple):
    """Where a mark is. The date is in ISO form."""

    layer: str
    person: str
    date: str


MarkChanges = Mapping[Spot, str | None]  # None removes a mark


class Published(NamedTuple):
    """A version of the roster that has been handed out."""

    number: int
    at: str
    shifts: Shifts


class OutdatedError(Exception):
    """A change was meant for an earlier state, and is not made."""


class Store:
    """Each change is on disk when its method returns. The file is made by the first change.

    A change names the `revision` that it is meant for, and raises it by one.
    """

    def __init__(self, workbook: Path) -> None:
        self.path = workbook.with_name(workbook.stem + SUFFIX)

    @property
    def revision(self) -> int:
        """It rises with each change, whichever process makes it."""
        return int(self.note("revision") or 0)

    def marks(self) -> dict[Spot, str]:
        """All of them, whether or not the workbook still knows their people and dates."""
        return {Spot._make(row[:3]): row[3] for row in self._read("SELECT * FROM marks")}

    def note(self, name: str) -> Any:
        """A value that stands outside the steps, or None."""
        found = self._read("SELECT content FROM notes WHERE name = ?", name)
        return self._decoded(found[0][0]) if found else None

    def next_steps(self) -> tuple[str | None, str | None]:
        """The words of the step that would be undone, and of the one that would be redone."""
        found = self._read(f"SELECT (SELECT words {_TO_UNDO}), (SELECT words {_TO_REDO})")
        return found[0] if found else (None, None)

    def published(self, most: int = -1) -> list[Published]:
        """The latest versions, or all, the newest first."""
        rows = self._read("SELECT * FROM versions ORDER BY number DESC LIMIT ?", most)
        return [Published(number, at, self._decoded(shifts)) for number, at, shifts in rows]

    def step(self, revision: int, words: str, changes: MarkChanges, **notes: Any) -> None:
        """Changes marks, as one step. It may set some notes too."""
        with self._changing(revision) as database:
            made = []
            for spot, new in changes.items():
                found = database.execute(f"SELECT value FROM marks {_AT_SPOT}", spot).fetchone()
                if (old := found and found[0]) != new:
                    made.append((*spot, old, new))
                    _put(database, spot, new)
            if made:
                database.execute("DELETE FROM steps WHERE is_undone")
                step = "INSERT INTO steps VALUES (NULL, ?, ?, 0)"
                number = database.execute(step, (words, json.dumps(made))).lastrowid or 0
                database.execute("DELETE FROM steps WHERE number <= ?", (number - MOST_STEPS,))
            for name, content in notes.items():
                database.execute("REPLACE INTO notes VALUES (?, ?)", (name, json.dumps(content)))

    def retrace(self, revision: int, back: bool) -> MarkChanges:
        """Undoes the last step, or else redoes the last that was undone."""
        changes = {}
        with self._changing(revision) as database:
            query = f"SELECT number, changes {_TO_UNDO if back else _TO_REDO}"
            for number, made in database.execute(query).fetchall():
                changes = {Spot(*s): old if back else new for *s, old, new in self._decoded(made)}
                database.execute("UPDATE steps SET is_undone = ? WHERE number = ?", (back, number))
            for spot, value in changes.items():
                _put(database, spot, value)
        return changes

    def publish(self, revision: int, at: str, shifts: Shifts) -> None:
        """Adds a version."""
        with self._changing(revision) as database:
            database.execute("INSERT INTO versions VALUES (NULL, ?, ?)", (at, json.dumps(shifts)))

    def _read(self, query: str, *values: object) -> list[Any]:
        if not os.path.lexists(self.path):
            return []
        with self._opened() as database:
            return database.execute(query, values).fetchall() if self._is_made(database) else []

    def _decoded(self, text: str) -> Any:
        try:
            return json.loads(text)
        except (TypeError, ValueError):
            raise InputError(f"{self.path.name}: is damaged; put a copy in its place") from None

    @contextmanager
    def _changing(self, revision: int) -> Iterator[sqlite3.Connection]:
        with self._opened() as database, database:
            database.execute("PRAGMA fullfsync = ON")  # or macOS leaves it in the drive's cache
            database.execute("BEGIN IMMEDIATE")
            for statement in () if self._is_made(database) else _TABLES:
                database.execute(statement)
            rise = "UPDATE notes SET content = ? WHERE name = 'revision' AND content = ?"
            if not database.execute(rise, (str(revision + 1), str(revision))).rowcount:
                raise OutdatedError
            yield database

    @contextmanager
    def _opened(self) -> Iterator[sqlite3.Connection]:
        """It is closed after each use, so that the file can be copied or moved at any time."""
        for path in (Path(f"{self.path}{ending}") for ending in _COMPANIONS):
            if path.is_symlink():
                raise InputError(f"{path.name}: is a link, which the page does not follow")
        try:
            database = sqlite3.connect(self.path, _BUSY_SECONDS, isolation_level=None)
            with closing(database):
                yield database
        except sqlite3.Error as error:
            raise InputError(f"{self.path.name}: cannot be read or written: {error}") from None

    def _is_made(self, database: sqlite3.Connection) -> bool:
        owner, version, tables = database.execute(
            "SELECT *, (SELECT count(*) FROM sqlite_master)"
            " FROM pragma_application_id, pragma_user_version"
        ).fetchone()
        if tables and owner != _APPLICATION_ID:
            raise InputError(f"{self.path.name}: belongs to another program; rename it")
        if version > FORMAT_VERSION:
            raise InputError(f"{self.path.name}: has format {version}, which needs a newer version")
        return bool(tables)


def _put(database: sqlite3.Connection, spot: Spot, value: str | None) -> None:
    if value is None:
        database.execute(f"DELETE FROM marks {_AT_SPOT}", spot)
    else:
        database.execute("REPLACE INTO marks VALUES (?, ?, ?, ?)", (*spot, value))
