"""Writes a roster in the format of its file's suffix, and never over an instance."""

import os
import warnings
from collections.abc import Iterator
from contextlib import suppress
from datetime import timedelta
from pathlib import Path

from parallel_roster.formats.common.dates import WEEKDAYS
from parallel_roster.formats.common.decoding import decode
from parallel_roster.formats.common.delimited import format_delimited
from parallel_roster.formats.common.files import read_bytes
from parallel_roster.formats.common.mistakes import Source
from parallel_roster.formats.common.xlsx import is_spreadsheet, parse_xlsx
from parallel_roster.formats.common.xlsx_writer import CellValue, Page, format_xlsx
from parallel_roster.formats.instances.json.document import is_json
from parallel_roster.formats.instances.reading import read_instance
from parallel_roster.formats.rosters.reading import (
    SHEET_TITLE,
    is_instance_workbook,
    is_text_instance,
)
from parallel_roster.formats.rosters.xml import format_roster_xml
from parallel_roster.problem.errors import InputError
from parallel_roster.problem.instance import Instance
from parallel_roster.problem.roster import RosterArray
from parallel_roster.problem.validator import require_feasible_rows
from parallel_roster.system.files import real_path, way_to


def format_roster_csv(instance: Instance, roster: RosterArray) -> bytes:
    """A grid with a line for each employee and a column for each day."""
    rows = [_headings(instance), *_named_rows(instance, roster)]
    return format_delimited(rows).encode("utf-8-sig")  # without the mark, Excel garbles accents


def format_roster_tsv(instance: Instance, roster: RosterArray) -> bytes:
    """Shifts alone, as in the benchmark's archive."""
    return format_delimited((row[1:] for row in _named_rows(instance, roster)), "\t").encode()


def format_roster_xlsx(instance: Instance, roster: RosterArray) -> bytes:
    """The same grid as a plain spreadsheet."""
    weekdays = [WEEKDAYS[(instance.first_weekday + day) % 7][:3] for day in range(instance.days)]
    longest = [
        max(len(part.name) for part in parts) for parts in (instance.employees, instance.shifts)
    ]
    widths = max(12, longest[0] + 2), max(5, longest[1] + 2)
    rows = _named_rows(instance, roster)
    return format_xlsx([Page(SHEET_TITLE, [[None, *weekdays]], _headings(instance), rows, widths)])


def day_headings(instance: Instance) -> list[CellValue]:
    """The dates of the period or, if it has none, the numbers of its days."""
    start = instance.start
    return [start + timedelta(day) if start else day for day in range(instance.days)]


def _headings(instance: Instance) -> list[CellValue]:
    return ["Employee", *day_headings(instance)]


def _named_rows(instance: Instance, roster: RosterArray) -> Iterator[list[CellValue]]:
    names = [*(shift.name for shift in instance.shifts), None]
    for employee, row in zip(instance.employees, roster.tolist(), strict=True):
        yield [employee.name, *(names[shift] for shift in row)]


_XML_SUFFIXES = (".roster", ".xml")
_GRID_WRITERS = {".csv": format_roster_csv, ".tsv": format_roster_tsv, ".xlsx": format_roster_xlsx}


def format_roster(
    instance: Instance,
    roster: RosterArray,
    suffix: str = ".roster",
    may_break_rules: bool = False,
    folder: Path | None = None,
) -> bytes:
    """The content for a file in `folder`. What the solver writes has passed the validator."""
    if not may_break_rules:
        require_feasible_rows(instance, roster)
    if suffix.lower() in _XML_SUFFIXES:
        return format_roster_xml(instance, roster, _ros_file(instance, folder) if folder else None)
    return _GRID_WRITERS[suffix.lower()](instance, roster)


def roster_path(chosen: Path | None, beside: Path, others: tuple[str, ...] = ()) -> Path:
    """Where to write a roster. It never takes the place of `beside`, or of an instance.

    `others` are further suffixes that the caller can write.
    """
    path = chosen or beside.parent / f"{beside.stem}.roster"
    if real_path(path) == real_path(beside):
        raise InputError(f"{path}: cannot be written: a roster needs a file of its own")
    require_roster_path(path, others)
    return path


def is_solution_folder(path: Path) -> bool:
    """Whether an output stands for a folder of INRC-II solution files, and not for one file."""
    if path.suffix.lower() in (*_XML_SUFFIXES, *_GRID_WRITERS, ".html", ".ics"):
        return False
    return os.path.isdir(path) or not (path.suffix or os.path.lexists(path))


def require_roster_path(path: Path, others: tuple[str, ...]) -> None:
    """Refuses a path with an unknown suffix, or one at which an instance would be overwritten."""
    if is_solution_folder(path):
        return
    if path.suffix.lower() not in (*_XML_SUFFIXES, *_GRID_WRITERS, *others):
        formats = ", ".join([".roster", ".csv", ".tsv", *others]) + " or .xlsx"
        raise InputError(f"{path}: cannot be written: a roster needs a {formats} file")
    if os.path.isfile(path) and _holds_instance(path):
        raise InputError(f"{path}: cannot be written: it holds an instance, which would be lost")


def _ros_file(instance: Instance, folder: Path) -> str | None:
    """The way from `folder` to a `.ros` file of this very instance, there or in the current one."""
    for path in (place / f"{instance.name}.ros" for place in (folder, Path())):
        with suppress(InputError), warnings.catch_warnings(action="ignore"):
            if (
                os.path.isfile(path)
                and read_instance(path).fingerprint == instance.bare().fingerprint
            ):
                return way_to(path, folder)
    return None


def _holds_instance(path: Path) -> bool:
    """Even one with mistakes in it."""
    with suppress(InputError):
        content, source = read_bytes(path), Source(str(path))
        if is_spreadsheet(content):
            return is_instance_workbook(parse_xlsx(content, source))
        text = decode(content, source)
        return "</schedulingperiod>" in text.lower() or is_text_instance(text) or is_json(text)
    return False
