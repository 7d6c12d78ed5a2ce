"""Takes each employee's last run from the roster of the period before."""

from collections.abc import Mapping
from pathlib import Path

from parallel_roster.formats.fields import Field
from parallel_roster.formats.history_end import days_before
from parallel_roster.formats.loose_roster import LooseRoster, read_loose_roster
from parallel_roster.formats.mistakes import Place
from parallel_roster.formats.names import Names, few_of, names_of
from parallel_roster.formats.roster_grid import is_day_off
from parallel_roster.problem.instance import OFF, Instance
from parallel_roster.problem.opening import opening_of


def read_history(path: Path, instance: Instance) -> list[list[int]]:
    staff, shifts = names_of(instance)
    return last_runs(read_loose_roster(path, staff.all, shifts.all), instance)


def last_runs(roster: LooseRoster, instance: Instance) -> list[list[int]]:
    """For each employee, the last run and the day before it. Staff may have come and gone."""
    staff, shifts = names_of(instance)
    source, end = roster.source, days_before(roster, instance)
    if not roster.named and len(roster.rows) != len(staff.all):
        raise source.error(
            f"has {len(roster.rows):,} rows without names, and the staff are {len(staff.all):,}"
        )
    runs: list[list[int]] = [[] for _ in staff.all]
    for index, (name, cells) in enumerate(roster.rows.items()):
        if (employee := staff.find(name) if roster.named else index) is not None:
            runs[employee] = _last_run(cells, end, shifts)
    source.raise_mistakes()
    if not any(runs):
        raise source.error(f"names none of the staff ({few_of(staff.all)})")
    if new := [name for name, run in zip(staff.all, runs, strict=True) if not run]:
        Place(source).warn(f"has no row for {few_of(new)}, so nothing is carried over for them")
    cut_short = [index for index, run in enumerate(runs) if _is_cut_short(instance, index, run)]
    for index in cut_short:
        del runs[index][0]  # no minimum applies to a run whose beginning is not known
    if cut_short:
        Place(source).warn(
            f"the last run of {few_of([staff.all[index] for index in cut_short])} is too short, "
            "and a day off keeps it from going on, so it is let pass"
        )
    return runs


def _is_cut_short(instance: Instance, index: int, run: list[int]) -> bool:
    """A period may end on a run of any length, and the past cannot be planned again."""
    employee = instance.employees[index]
    opening = opening_of(employee._replace(history=tuple(run)))
    pinned = (day for day, shift in instance.fixed_cells(employee) if shift == OFF)
    return opening.must_work and any(day < opening.min_run for day in (*employee.days_off, *pinned))


def _last_run(cells: Mapping[int, Field], end: int, shifts: Names) -> list[int]:
    """Earlier days are not read, so they may hold shifts that are no longer in use."""
    run: list[int] = []
    for day in reversed(range(end)):
        cell = cells.get(day)
        if cell is None or is_day_off(cell.text, shifts):
            run.append(OFF)
        elif run and run[0] == OFF:
            run.append(shifts.find(cell.text) or 0)  # it only matters that the rest began here
        else:
            run.append(shifts.index(cell))
        if (run[-1] == OFF) != (run[0] == OFF):
            break
    return run[::-1]
