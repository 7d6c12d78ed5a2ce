"""The hard rules, checked only where a change can have broken them."""

from parallel_roster.problem.roster import FREE, OFF
from parallel_roster.solver.paper.board import Board, weekends_gained
from parallel_roster.solver.rows.by_runs.tables import (
    FIRST_MIN_OFF,
    FIRST_MIN_RUN,
    LAST_SHIFT,
    MAX_MINUTES,
    MAX_WEEKENDS,
    MIN_MINUTES,
    MIN_OFF,
    MIN_RUN,
    Tables,
)
from parallel_roster.system.jit.arrays import Cells
from parallel_roster.system.jit.compiler import inlined


@inlined
def may_work(tables: Tables, employee: int, day: int, shift: int) -> bool:
    """Whether any row at all could hold this cell."""
    fixed = tables.fixed[employee, day]
    if shift == OFF:
        return FREE <= fixed <= OFF
    return (
        (fixed < OFF or fixed == shift)
        and tables.caps[employee, shift] > 0
        and (day > 0 or tables.may_follow[tables.contract[employee, LAST_SHIFT], shift])
    )


@inlined
def minutes_fit(tables: Tables, employee: int, minutes: int) -> bool:
    """Whether a total of minutes lies within the employee's contract."""
    contract = tables.contract
    return bool(contract[employee, MIN_MINUTES] <= minutes <= contract[employee, MAX_MINUTES])


@inlined
def totals_fit(tables: Tables, board: Board, employee: int) -> bool:
    """Whether minutes and weekends are within the contract."""
    return (
        minutes_fit(tables, employee, board.minutes[employee])
        and board.weekends[employee] <= tables.contract[employee, MAX_WEEKENDS]
    )


@inlined
def succession_fits(tables: Tables, row: Cells, day: int, shift: int) -> bool:
    """Whether the shift may follow the row's day before, and precede its day after."""
    return (day == 0 or tables.may_follow[row[day - 1], shift]) and (
        day == tables.days - 1 or tables.may_follow[shift, row[day + 1]]
    )


@inlined
def run_around(row: Cells, day: int) -> tuple[int, int]:
    """The first day, and the day after the last, of the run of work or rest that holds `day`."""
    working = row[day] != OFF
    start, end = day, day + 1
    while start > 0 and (row[start - 1] != OFF) == working:
        start -= 1
    while end < len(row) and (row[end] != OFF) == working:
        end += 1
    return start, end


@inlined
def runs_fit(tables: Tables, row: Cells, employee: int, first: int, last: int) -> bool:
    """Whether the runs that hold or touch the days from `first` to `last` have legal lengths."""
    day = max(first - 1, 0)
    while day < min(last + 2, tables.days):
        start, end = run_around(row, day)
        working = row[day] != OFF
        if working and end - start > tables.longest_from[employee, start]:
            return False
        if start > 0:
            shortest = tables.contract[employee, MIN_RUN if working else MIN_OFF]
        else:
            shortest = tables.contract[employee, FIRST_MIN_RUN if working else FIRST_MIN_OFF]
        if end - start < shortest and end < tables.days:
            return False
        day = end
    return True


@inlined
def flip_fits(tables: Tables, row: Cells, employee: int, day: int) -> bool:
    """Whether the runs would have legal lengths if the day changed from work to rest, or back."""
    old = row[day]
    row[day] = 0 if old == OFF else OFF
    fits = runs_fit(tables, row, employee, day, day)
    row[day] = old
    return fits


@inlined
def cell_fits(tables: Tables, board: Board, employee: int, day: int) -> bool:
    """Whether every rule holds that the last change to this cell could have broken."""
    row = board.cells[employee]
    shift = row[day]
    return (
        totals_fit(tables, board, employee)
        and board.counts[employee, shift] <= tables.caps[employee, shift]
        and may_work(tables, employee, day, shift)
        and succession_fits(tables, row, day, shift)
        and runs_fit(tables, row, employee, day, day)
    )


@inlined
def change_fits(tables: Tables, board: Board, employee: int, day: int, shift: int) -> bool:
    """Whether a feasible row stays so if the cell changes to `shift`. A broken one needs more."""
    row = board.cells[employee]
    old = row[day]
    minutes = board.minutes[employee] + tables.minutes[shift] - tables.minutes[old]
    weekends = board.weekends[employee] + weekends_gained(tables, board, employee, day, shift)
    if not (
        minutes_fit(tables, employee, minutes)
        and weekends <= tables.contract[employee, MAX_WEEKENDS]
        and board.counts[employee, shift] < tables.caps[employee, shift]
        and may_work(tables, employee, day, shift)
        and succession_fits(tables, row, day, shift)
    ):
        return False
    return (old == OFF) == (shift == OFF) or flip_fits(tables, row, employee, day)
