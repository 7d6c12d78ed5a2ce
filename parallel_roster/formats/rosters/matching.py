"""Matches a table to an instance: its rows to the staff, and its cells to shifts."""

import os
from collections.abc import Iterator
from pathlib import Path

import numpy as np

from parallel_roster.formats.common.files import read_bytes
from parallel_roster.formats.common.names import Names, few_of
from parallel_roster.formats.rosters.alignment import period_start, period_text
from parallel_roster.formats.rosters.reading import open_roster, table_of
from parallel_roster.formats.rosters.solution_folder import solution_table
from parallel_roster.formats.rosters.table import Hints, RosterTable, StaffRow
from parallel_roster.problem.instance import Instance
from parallel_roster.problem.roster import OFF, RosterArray, empty_roster
from parallel_roster.problem.rules.employment import employed_days, may_lack_a_row


def read_roster(path: Path, instance: Instance) -> RosterArray:
    """The roster in any file, or in an INRC-II folder, of the instance's period and staff."""
    if os.path.isdir(path):
        hints = Hints.of(instance)
        return match_roster(solution_table(path, hints, instance.name), instance, hints)
    return parse_roster(read_bytes(path), str(path), instance)


def parse_roster(content: bytes, file_name: str, instance: Instance) -> RosterArray:
    """As `read_roster`, from the file's content."""
    hints = Hints.of(instance)
    return match_roster(table_of(open_roster(content, file_name, hints), hints), instance, hints)


def match_roster(
    table: RosterTable, instance: Instance, hints: Hints, blank: int = OFF
) -> RosterArray:
    """`blank` is what an empty cell means. Unless that is a day off, rows may be left out."""
    if (rows := rows_of_staff(table, hints.staff)) is None:
        raise table.place.error(
            f"not a roster of this instance: expected a row of headings for {period_text(instance)}"
            f", and names below it; or {len(instance.employees)} rows of shifts alone, "
            f"not {sum(bool(row.cells) for row in table.rows)}"
        )
    first = period_start(table, instance)
    period = range(first, first + instance.days)
    roster = np.full_like(empty_roster(instance), blank)
    for employee, row in rows.items():
        for day, cell in row.cells.items():
            if day in period and (shift := hints.codes.read(cell)) is not None:
                roster[employee, day - first] = shift
    if table.named:
        _check_staff(table, rows, instance, hints, period, needs_all=blank == OFF)
    table.place.source.raise_mistakes()
    return roster


def rows_of_staff(table: RosterTable, staff: Names) -> dict[int, StaffRow] | None:
    """By employee. None if the rows have no names, and are not as many as the staff."""
    if table.named:
        found = ((staff.find(row.name.text), row) for row in table.rows)
        return {employee: row for employee, row in found if employee is not None}
    # A row of empty cells may be an employee who never works, or nothing.
    choices = table.rows, [row for row in table.rows if row.cells]
    return next((dict(enumerate(rows)) for rows in choices if len(rows) == len(staff.all)), None)


def _check_staff(
    table: RosterTable,
    rows: dict[int, StaffRow],
    instance: Instance,
    hints: Hints,
    period: range,
    needs_all: bool,
) -> None:
    staff, codes = hints.staff, hints.codes
    missing = [name for index, name in enumerate(staff.all) if index not in rows]

    def is_person(row: StaffRow) -> bool:
        """Legends and the like hold no shifts. Among pins, a day off says as much as a shift."""
        is_entry = codes.is_shift if needs_all else codes.can_read
        has_entries = any(is_entry(cell.text) for day, cell in row.cells.items() if day in period)
        return table.lists_shifts or (has_entries and bool(row.name.text or missing))

    strangers = [row for row in table.rows if staff.find(row.name.text) is None and is_person(row)]
    optional = {e.name for e in instance.employees if may_lack_a_row(instance, e)}
    gaps = [*_gaps(rows, instance, period)]
    absent, missing = Names("employee", missing), [n for n in missing if n not in optional]
    for row in strangers:
        # With everyone else there, it is no slip for anyone's name, unless names come many times.
        name = row.name.text
        is_slip = absent.nearest(name) or (table.lists_shifts and staff.resembles(name))
        if needs_all and name and not (missing or gaps or is_slip):
            what = "their shifts are" if table.lists_shifts else "this row is"
            row.name.place.warn(f"{row.name} is not among the staff, so {what} left out")
        else:
            staff.index(row.name)
    if not needs_all or table.lists_shifts:
        return
    if len(missing) > len(strangers):
        cause = "is the file cut short? If they are new, give them a start date"
        table.place.report(f"no row for {few_of(missing)}; {cause}")
    for row, day in () if strangers else gaps:
        table.place.report(
            f"no row for {row.name} in the block that holds {instance.day_name(day)}"
        )


def _gaps(
    rows: dict[int, StaffRow], instance: Instance, period: range
) -> Iterator[tuple[StaffRow, int]]:
    """The first day of each block that lacks someone who is then on the staff."""
    for index, row in rows.items():
        employed = employed_days(instance, instance.employees[index])
        for gap in row.gaps:
            first = max(gap.start - period.start, employed.start)
            if first < min(gap.stop - period.start, employed.stop):
                yield row, first
