"""The one folder whose workbooks the page may open, and in which it may make new ones."""

import os
import re
import threading
import zipfile
from datetime import date, timedelta
from pathlib import Path, PurePath

from parallel_roster.formats.common.files import write_file
from parallel_roster.formats.instances.workbook.templates import WORKPLACES, format_template
from parallel_roster.planner.desk import Desk
from parallel_roster.planner.store import Store
from parallel_roster.problem.errors import InputError
from parallel_roster.system.files import windows_name_fault

SUFFIX = ".xlsx"
MOST_DESKS = 3  # that are kept in memory; one for a year of 150 people takes about 30 MB

_NEW_NAME = re.compile(r"\w[\w .,()'&+-]*")
_LONGEST_NAME = 200  # bytes; file systems allow 255, and the store's journal adds to it
_SHEET_LIST = "xl/workbook.xml"
_SHEET_OF_SHIFTS = re.compile(rb"""<(?:\w+:)?sheet [^>]*name=["'][^"'>]*shift""", re.IGNORECASE)
_MOST_BYTES_LOOKED_AT = 2**20


class Folder:
    """One `lock` serves all its desks, since Python's warnings are not kept apart by thread."""

    def __init__(self, path: Path, opened: str | None = None) -> None:
        self.path, self.opened, self.lock = path, opened, threading.RLock()
        self._desks: dict[str, Desk] = {}  # the last was used last

    def names(self) -> list[str]:
        """Those of its workbooks, the latest first. Rosters and links are left out."""
        files = [path for path in self.path.iterdir() if _is_own_workbook(path)]
        files.sort(key=lambda path: path.stat().st_mtime, reverse=True)
        return [path.name for path in files if path.name == self.opened or _has_shifts(path)]

    def desk(self, name: str) -> Desk:
        """That of one of its workbooks, up to date."""
        # Only a name from the folder's listing ever becomes a path.
        is_known = name in self._desks or (
            name in os.listdir(self.path) and _is_own_workbook(self.path / name)
        )
        if not is_known or (self.path / name).is_symlink():
            raise InputError("There is no such workbook in this folder.")
        desk = self._desks.pop(name) if name in self._desks else Desk(self.path / name, self.lock)
        self._desks[name] = desk
        for old in [*self._desks][:-MOST_DESKS]:
            if not self._desks[old].is_planning:
                del self._desks[old]
        desk.refresh()
        return desk

    def add_template(self, name: str, workplace: str) -> str:
        """Writes an example that begins next Monday, and returns its file's name."""
        if workplace not in WORKPLACES:
            raise InputError("There is no such example.")
        path, today = new_path(self.path, name), date.today()
        write_file(path, format_template(workplace, today + timedelta(7 - today.weekday())))
        return path.name


def new_path(folder: Path, name: str) -> Path:
    """For a workbook whose name was typed. It is free, and so is that of its store."""
    stem = name.strip().removesuffix(SUFFIX).rstrip(". ")
    if not _NEW_NAME.fullmatch(stem) or len(stem.encode()) > _LONGEST_NAME:
        raise InputError("Give it a short name of letters, digits, spaces and dashes.")
    if fault := windows_name_fault(PurePath(stem)):  # the folder may be shared with such a computer
        raise InputError(f"{fault}. Choose another name.")
    path = folder / f"{stem}{SUFFIX}"
    for taken in filter(os.path.lexists, (path, Store(path).path)):
        raise InputError(f"{taken.name} exists already. Choose another name.")
    return path


def _is_own_workbook(path: Path) -> bool:
    is_named = path.suffix.lower() == SUFFIX and not path.name.startswith(("~$", "."))
    return is_named and not path.is_symlink() and path.is_file()


def _has_shifts(path: Path) -> bool:
    try:
        with zipfile.ZipFile(path) as book, zipfile.Path(book, _SHEET_LIST).open("rb") as sheets:
            return bool(_SHEET_OF_SHIFTS.search(sheets.read(_MOST_BYTES_LOOKED_AT)))
    except Exception:  # zipfile answers damage with many kinds of error
        return False
