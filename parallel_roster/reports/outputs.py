"""The files that a roster can be written to, the report among them."""

import itertools
import os
import tempfile
from collections.abc import Iterable
from contextlib import suppress
from pathlib import Path
from typing import TYPE_CHECKING

from parallel_roster.formats.common.files import require_writable, write_file
from parallel_roster.formats.rosters import format_roster, roster_path
from parallel_roster.formats.rosters.calendars import (
    CALENDAR,
    calendar_paths,
    format_calendars,
    is_calendar,
)
from parallel_roster.formats.rosters.solution_folder import format_solution, solution_paths
from parallel_roster.formats.rosters.writing import is_solution_folder, require_roster_path
from parallel_roster.problem.errors import InputError
from parallel_roster.problem.instance import Instance
from parallel_roster.problem.roster import RosterArray
from parallel_roster.reports.findings import examine
from parallel_roster.system.files import is_held_open

if TYPE_CHECKING:
    from parallel_roster.checkpoint.file import Checkpoint

PAGE = ".html"
FOR_PEOPLE = (PAGE, CALENDAR)  # the suffixes of outputs that cannot be read back


def output_paths(chosen: Iterable[Path], beside: Path) -> list[Path]:
    """Each once, and none in the place of `beside` or of an instance."""
    return [roster_path(path, beside, others=FOR_PEOPLE) for path in dict.fromkeys(chosen)]


def run_outputs(chosen: Iterable[Path], checkpoint: Path) -> list[Path]:
    """A page or a calendar cannot be read back, so a run always writes one file that can."""
    paths = output_paths(chosen, checkpoint)
    return paths if any(map(is_readable, paths)) else [roster_path(None, checkpoint), *paths]


def where_lines(paths: Iterable[Path]) -> list[str]:
    """Tells the user which files were written."""
    return [where_line(path, "report" if is_page(path) else "roster") for path in paths]


def where_line(path: Path, what: str) -> str:
    """Says that `what` is in the file, or where the calendars are if it stands for those."""
    if is_calendar(path):
        return f"Each person's calendar is in {path.with_name(f'{path.stem}-NAME{path.suffix}')}."
    return f"The {what} is in {path}."


def is_readable(path: Path) -> bool:
    """Whether the roster can be read back from this output."""
    return path.suffix.lower() not in FOR_PEOPLE


def is_page(path: Path) -> bool:
    """Whether the path asks for the HTML report, and not for a roster file."""
    return path.suffix.lower() == PAGE


def require_writable_output(path: Path, instance: Instance) -> None:
    """Refuses, before any work is done, an output that could not be written."""
    files = calendar_paths(path, instance) if is_calendar(path) else [path]
    for file in solution_paths(path, instance) if is_solution_folder(path) else files:
        require_writable(file)


def output_files(
    path: Path, instance: Instance, roster: RosterArray, run: "Checkpoint | None" = None
) -> dict[Path, bytes]:
    """The content of each file that an output stands for: itself, weeks or calendars."""
    if is_calendar(path):
        return format_calendars(path, instance, roster)
    if is_solution_folder(path):
        return format_solution(path, instance, roster)
    return {path: format_output(path, instance, roster, run)}


def write_output(
    path: Path, instance: Instance, roster: RosterArray, run: "Checkpoint | None" = None
) -> None:
    """Writes the roster or the report that the path asks for."""
    for file, content in output_files(path, instance, roster, run).items():
        write_file(file, content)


def write_handout(path: Path, instance: Instance, roster: RosterArray) -> None:
    """Writes the page for staff."""
    from parallel_roster.reports.pages.handout import format_handout

    if not is_page(path):
        raise InputError(f"{path}: cannot be written: a hand-out needs a {PAGE} file")
    require_roster_path(path, FOR_PEOPLE)
    write_file(path, format_handout(instance, roster))


def write_spare(path: Path, content: bytes) -> Path | None:
    """Saves what could not be written to `path`, and returns where, if anywhere.

    If the file is only open, as in Excel, the spare lies beside it, as `roster.new1.xlsx`.
    Otherwise it goes to the temporary folder.
    """
    if is_held_open(path):
        names = (path.with_stem(f"{path.stem}.new{n}") for n in itertools.count(1))
        beside = next(name for name in names if not os.path.lexists(name))
        with suppress(InputError):
            write_file(beside, content)
            return beside
    with suppress(OSError), tempfile.NamedTemporaryFile(suffix=path.suffix, delete=False) as spare:
        spare.write(content)
        spare.flush()
        return Path(spare.name)
    return None


def format_output(
    path: Path, instance: Instance, roster: RosterArray, run: "Checkpoint | None" = None
) -> bytes:
    """The content for a file of this name. `run` adds its bound and its plot to a page."""
    if is_page(path):
        from parallel_roster.reports.pages.report import format_page

        return format_page(examine(instance, roster), run)
    if path.suffix.lower() == ".xlsx":
        from parallel_roster.reports.spreadsheet import format_spreadsheet

        return format_spreadsheet(examine(instance, roster))
    return format_roster(instance, roster, path.suffix, may_break_rules=True, folder=path.parent)
