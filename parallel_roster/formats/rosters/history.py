"""Reads the roster of the period before, and takes from it the days that can matter."""

from pathlib import Path

from parallel_roster.formats.common.cells import is_error_value
from parallel_roster.formats.common.fields import Field
from parallel_roster.formats.common.mistakes import Place
from parallel_roster.formats.common.names import Names, few_of
from parallel_roster.formats.rosters.alignment import days_before
from parallel_roster.formats.rosters.codes import Codes
from parallel_roster.formats.rosters.matching import rows_of_staff
from parallel_roster.formats.rosters.reading import read_any_roster
from parallel_roster.formats.rosters.table import Hints, RosterTable
from parallel_roster.problem.contracts import normalised
from parallel_roster.problem.instance import OFF, Instance
from parallel_roster.problem.mending.opening import last_run, opening_of
from parallel_roster.problem.mending.replanning import days_looked_back
from parallel_roster.problem.rules.employment import may_lack_a_row
from parallel_roster.problem.terms import terms_of


def read_history(path: Path, instance: Instance) -> list[list[int]]:
    """The last days of the roster in this file, as `last_runs` gives them."""
    return last_runs(read_any_roster(path, Hints.of(instance, same_period=False)), instance)


def past_cells(table: RosterTable, instance: Instance, staff: Names) -> list[list[Field | None]]:
    """Each employee's whole known past, up to the day before the period. None is an empty cell."""
    end = days_before(table, instance)
    if (rows := rows_of_staff(table, staff)) is None:
        raise table.place.source.error(
            f"has {len(table.rows):,} rows without names, and the staff are {len(staff.all):,}"
        )
    past: list[list[Field | None]] = [[] for _ in staff.all]
    for employee, row in rows.items():
        known_from = max((gap.stop for gap in row.gaps if gap.start < end), default=0)
        past[employee] = [row.cells.get(day) for day in range(known_from, end)]
    return past


def last_runs(table: RosterTable, instance: Instance) -> list[list[int]]:
    """For each employee, the last run and the day before it, or as far back as their rules look.

    Staff may have come and gone.
    """
    source, (staff, codes, _) = table.place.source, Hints.of(instance)
    pasts = zip(instance.employees, past_cells(table, instance, staff), strict=True)
    runs = [_last_days(cells, codes, days_looked_back(instance, who)) for who, cells in pasts]
    source.raise_mistakes()
    if not any(runs):
        raise source.error(f"names none of the staff ({few_of(staff.all)})")
    absent = [person for person, run in zip(instance.employees, runs, strict=True) if not run]
    absent = [person for person in absent if not may_lack_a_row(instance, person)]
    worked = (r for r in table.rows if any(codes.is_shift(c.text) for c in r.cells.values()))
    named = (row.name.text for row in worked if table.named and row.name.text)
    if gone := [name for name in named if staff.find(name) is None]:
        Place(source).warn(f"has rows for {few_of(gone)}, who are not among the staff")
    if new := [person.name for person in absent if not person.history]:
        Place(source).warn(f"has no row for {few_of(new)}, so nothing is carried over for them")
    if kept := [person.name for person in absent if person.history]:
        Place(source).warn(f"has no row for {few_of(kept)}, who keep the instance's own history")
    return without_short_starts(instance, runs, Place(source))


def without_short_starts(
    instance: Instance, runs: list[list[int]], place: Place
) -> list[list[int]]:
    """Cuts each history whose last run is too short and cannot go on, with a warning."""
    plain, staff = normalised(instance, named=True), Hints.of(instance).staff
    cut_short = [index for index, run in enumerate(runs) if _is_cut_short(plain, index, run)]
    for index in cut_short:  # no minimum applies to a run whose beginning is not known
        del runs[index][: -last_run(tuple(runs[index]))]
    if cut_short:
        place.warn(
            f"the last run of {few_of([staff.all[index] for index in cut_short])} is too short, "
            "and a day off keeps it from going on, so it is let pass"
            + ", and no rule sees the days before it"
            * bool(instance.stated)
        )
    return runs


def _is_cut_short(instance: Instance, index: int, run: list[int]) -> bool:
    """A period may end on a run of any length, and the past cannot be planned again."""
    employee, contract = instance.employees[index], terms_of(instance).contracts[index]
    opening = opening_of(contract, tuple(run))
    pinned = (day for day, shift in instance.fixed_cells(employee) if shift == OFF)
    return opening.must_work and any(day < opening.min_run for day in (*contract.days_off, *pinned))


def _last_days(cells: list[Field | None], codes: Codes, looked_back: int) -> list[int]:
    """Earlier days are not read, so they may hold shifts that are no longer in use."""
    run: list[int] = []
    has_ended = False
    for cell in reversed(cells):
        is_seen = len(run) < looked_back
        if has_ended and not is_seen:
            break
        if cell is None:
            run.append(OFF)
        elif run[:1] == [OFF] and not (
            is_seen or codes.can_read(cell.text) or is_error_value(cell.text)
        ):
            codes.warn_of_guess(cell, "a day of work")
            run.append(0)  # it only matters that the rest began here
        else:
            shift = codes.read(cell)
            run.append(OFF if shift is None else shift)
        has_ended |= (run[-1] == OFF) != (run[0] == OFF)
    return run[::-1]
