"""Reads and writes a roster as INRC-II does: a folder with one solution file for each week."""

import os
import re
from collections.abc import Iterator
from pathlib import Path

from parallel_roster.formats.common.decoding import decode
from parallel_roster.formats.common.fields import Field
from parallel_roster.formats.common.files import read_bytes
from parallel_roster.formats.common.mistakes import BAD, Place, Source
from parallel_roster.formats.common.names import few_of, name_key
from parallel_roster.formats.instances.inrc2.finding import (
    OFFICIAL_SCENARIO,
    official_parts,
    scenario_in,
)
from parallel_roster.formats.instances.inrc2.scenario import MAX_WEEKS
from parallel_roster.formats.instances.inrc2.sections import (
    DAY_NAMES,
    TextLine,
    TextSection,
    is_weekday,
    is_word,
    read_sections,
    require_scenario,
    weekday,
)
from parallel_roster.formats.instances.json.frame import post_name
from parallel_roster.formats.rosters.table import Hints, RosterTable, StaffRow, TableDays
from parallel_roster.problem.days import WEEK
from parallel_roster.problem.errors import InputError
from parallel_roster.problem.instance import OFF, Instance
from parallel_roster.problem.roster import RosterArray

_HEADINGS = "SOLUTION", "ASSIGNMENTS ="
# Ours, or the organisers', which also has the number of the week's data.
_FILE_NAME = re.compile(r"sol-(?:week|.+-(?P<data>[0-9]+)-)(?P<week>[0-9]+)\.txt", re.IGNORECASE)


def solution_table(folder: Path, hints: Hints, instance_name: str = "") -> RosterTable:
    """The assignments of all weeks. Files made for another instance than the named are noticed."""
    paths = _week_files(folder, hints)
    scenario, data = official_parts(instance_name) or (None, [])
    rows: dict[int | str, StaffRow] = {}
    for week, path in enumerate(paths):
        source = Source(str(path))
        text = decode(read_bytes(path), source, hints.staff.all)
        title, assignments = read_sections(text, source, _HEADINGS, open_end=True)
        index, name = title.only_line(2, "the week's index and the scenario")
        if OFFICIAL_SCENARIO.fullmatch(name.text):  # a copy in JSON may go by any other name
            scenario = scenario or name.text
            require_scenario(name, scenario)
        if index.number("the week's index") not in (BAD, week):
            index.place.report(f"is for week {index.text}, and the file's name says week {week}")
        made_for = (match := _FILE_NAME.fullmatch(path.name)) and match["data"]
        if made_for and week < len(data) and int(made_for) != int(data[week]):
            cause = f"is named for week data {made_for}, and {instance_name} has {data[week]} there"
            Place(source).warn(cause)
        for line in _announced(assignments):
            if line.has(4, "a nurse, a day, a shift and a skill, as in 'Ann Mon Early Nurse'"):
                _assign(line, week, hints, rows)
        source.raise_mistakes()
    days = TableDays(WEEK * len(paths), weekdays=frozenset({0}))
    return RosterTable(Place(Source(str(folder))), days, [*rows.values()], lists_shifts=True)


def solution_paths(folder: Path, instance: Instance) -> list[Path]:
    """The file of each week. Refuses what would not read back as the same roster."""
    if obstacle := next(_obstacles(instance), None):
        raise InputError(
            f"{folder}: cannot be written: a roster needs a .roster, .csv, .tsv or .xlsx file. "
            f"A folder is for the solution files of INRC-II, which {obstacle}."
        )
    paths = [folder / f"sol-week{week}.txt" for week in range(instance.days // WEEK)]
    present = _solution_files(folder) if os.path.isdir(folder) else {}
    if others := [path.name for path in present if path not in paths]:
        raise InputError(
            f"{folder}: cannot be written: it holds {few_of(others, 3)} of another solution"
        )
    return paths


def format_solution(folder: Path, instance: Instance, roster: RosterArray) -> dict[Path, bytes]:
    """The content of each week's file."""
    scenario, files = re.sub(r"[\s(),=]", "-", scenario_in(instance.name)), {}
    for week, path in enumerate(solution_paths(folder, instance)):
        rows = roster[:, week * WEEK : (week + 1) * WEEK].tolist()
        lines = [
            f"{employee.name} {day} {instance.shifts[cell].base} {instance.shifts[cell].post}"
            for employee, row in zip(instance.employees, rows, strict=True)
            for day, cell in zip(DAY_NAMES, row, strict=True)
            if cell != OFF
        ]
        heading = ["SOLUTION", f"{week} {scenario}", "", f"ASSIGNMENTS = {len(lines)}"]
        files[path] = "\n".join([*heading, *lines, ""]).encode(errors="replace")
    return files


def _obstacles(instance: Instance) -> Iterator[str]:
    if not all(shift.post for shift in instance.shifts):
        yield "need posts on every shift"
    if instance.first_weekday or instance.days % WEEK:
        yield "need whole weeks from a Monday"
    names = [employee.name for employee in instance.employees]
    names += (name for shift in instance.shifts for name in (shift.base, shift.post))
    for name in names:
        if not is_word(name):
            yield f"cannot hold the name {name!r}, as it is not one word"


def _solution_files(folder: Path) -> dict[Path, int]:
    """Each with the week that its name gives."""
    try:
        matches = {path: _FILE_NAME.fullmatch(path.name) for path in sorted(folder.iterdir())}
    except OSError as error:
        raise InputError(f"{folder}: cannot be read: {error.strerror}") from None
    return {path: int(match["week"]) for path, match in matches.items() if match}


def _week_files(folder: Path, hints: Hints) -> list[Path]:
    files: dict[int, Path] = {}
    for path, week in _solution_files(folder).items():
        if files.setdefault(week, path) != path:
            raise InputError(f"{folder}: {files[week].name} and {path.name} are both week {week}")
    if not files:
        raise InputError(
            f"{folder}: cannot be read: it is a folder, and holds no INRC-II solution files, "
            "such as sol-week0.txt or Sol-n005w4-1-0.txt"
        )
    weeks = -(-hints.period.days // WEEK) if hints.period else min(max(files) + 1, MAX_WEEKS)
    if max(files) >= weeks:
        raise InputError(f"{files[max(files)]}: the last week is week {weeks - 1}")
    if missing := [f"sol-week{week}.txt" for week in range(weeks) if week not in files]:
        raise InputError(f"{folder}: a week is missing: there is no {few_of(missing)}")
    return [files[week] for week in range(weeks)]


def _announced(section: TextSection) -> list[TextLine]:
    """As many lines as the heading says. Solvers put their own notes after them."""
    count = section.value.number("the number of assignments")
    if count == BAD:
        return []
    if count > len(section.lines):
        cause = f"announces {count:,} assignments, and {len(section.lines):,} lines follow"
        section.value.place.report(f"{cause}; is the file cut short?")
    for line in section.lines[count : count + 1]:
        if len(line.texts) == 4 and is_weekday(line.texts[1]):
            line.place.warn(f"ignored from here on, as only {count:,} assignments are announced")
    return section.lines[:count]


def _assign(line: TextLine, week: int, hints: Hints, rows: dict[int | str, StaffRow]) -> None:
    nurse, day_name, shift, skill = line.words
    cell, day = Field(post_name(shift.text, skill.text), line.place), weekday(day_name)
    if hints.period:  # a roster of another period may have other staff and shifts
        hints.staff.index(nurse)
        hints.codes.shifts.index(cell)
    known = hints.staff.find(nurse.text)
    row = rows.setdefault(name_key(nurse.text) if known is None else known, StaffRow(nurse, {}))
    if day != BAD and (first := row.cells.setdefault(week * WEEK + day, cell)) is not cell:
        line.place.report(
            f"nurse {nurse} has two assignments on {DAY_NAMES[day]}: {cell} here, and {first} "
            f"on line {first.place.line}; only one a day is allowed"
        )
