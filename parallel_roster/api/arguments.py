"""Turns the interface's rosters, pins and days into indices, with the checks that files get."""

from collections.abc import Mapping, Sequence
from datetime import date
from os import PathLike
from pathlib import Path

from parallel_roster.api.results import Result, Roster
from parallel_roster.formats.common.dates import Horizon
from parallel_roster.formats.common.fields import Field
from parallel_roster.formats.common.mistakes import Place, Source
from parallel_roster.formats.common.names import few_of, names_of
from parallel_roster.formats.rosters import read_roster
from parallel_roster.formats.rosters.history import last_runs, read_history
from parallel_roster.formats.rosters.pins import pin_grid, read_pins
from parallel_roster.formats.rosters.table import RosterTable, StaffRow, TableDays
from parallel_roster.problem import roster as grids
from parallel_roster.problem.instance import Instance
from parallel_roster.problem.rules.employment import may_lack_a_row

File = str | PathLike[str]
Day = int | date
Rows = Mapping[str, Sequence[str | None]]
AnyRoster = Rows | Result | File
Pins = (
    Mapping[tuple[str, Day], str | None]
    | Mapping[tuple[str, int], str | None]
    | Mapping[tuple[str, date], str | None]
)


def by_name(instance: Instance, grid: grids.RosterArray) -> Roster:
    """Turns an array of shift indices into lists of shift names, by employee."""
    rows = zip(instance.employees, grid.tolist(), strict=True)
    return {employee.name: [*map(instance.shift_name, row)] for employee, row in rows}


def roster_grid(instance: Instance, roster: AnyRoster, argument: str) -> grids.RosterArray:
    """A roster given as a file, a mapping or a result, as an array of shift indices."""
    roster = roster.roster if isinstance(roster, Result) else roster
    if not isinstance(roster, Mapping):
        return read_roster(Path(roster), instance)
    place, grid = Place(Source(argument)), grids.empty_roster(instance)
    staff, shifts = names_of(instance)
    given = {staff.find(str(name)) for name in roster}
    absent = (person for index, person in enumerate(instance.employees) if index not in given)
    missing = [person.name for person in absent if not may_lack_a_row(instance, person)]
    for name, row in roster.items():
        if not (missing or staff.find(str(name)) is not None or staff.resembles(str(name))):
            place.warn(f"{name!r} is not among the staff, so this row is left out")
            continue
        employee = staff.index(Field(str(name), place))
        if len(row) != instance.days:
            raise place.error(f"{name!r} has {len(row):,} days, not {instance.days:,}")
        grid[employee] = [
            grids.OFF if shift is None else shifts.index(Field(str(shift), place)) for shift in row
        ]
    if missing:
        place.report(f"no row for {few_of(missing)}")
    place.source.raise_mistakes()
    return grid


def pinned_grid(instance: Instance, pins: Pins | File) -> grids.RosterArray:
    """Pins given as a file or a mapping, as an array by employee and day."""
    if not isinstance(pins, Mapping):
        return read_pins(Path(pins), instance)
    place, horizon = Place(Source("pins")), Horizon(instance.days, instance.start)
    cells = (
        (
            Field(str(name), place),
            horizon.either(Field(str(day), place)),
            Field("\N{EM DASH}" if shift is None else str(shift), place),
        )
        for (name, day), shift in pins.items()
    )
    return pin_grid(cells, instance, place.source)


def history_rows(instance: Instance, history: AnyRoster) -> list[list[int]]:
    """Each employee's shifts in the period before, from a file, a mapping or a result."""
    history = history.roster if isinstance(history, Result) else history
    if not isinstance(history, Mapping):
        return read_history(Path(history), instance)
    place, lengths = Place(Source("history")), {len(row) for row in history.values()}
    if len(lengths) > 1:
        raise place.error(f"its rows have from {min(lengths):,} to {max(lengths):,} days")
    rows = [
        StaffRow(
            Field(str(name), place),
            {day: Field(str(s), place) for day, s in enumerate(row) if s is not None},
        )
        for name, row in history.items()
    ]
    table = RosterTable(place, TableDays(max(lengths, default=0)), rows, lists_shifts=True)
    return last_runs(table, instance)
