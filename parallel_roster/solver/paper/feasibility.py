"""The hard rules, checked only where a change to the board can have broken them."""

from parallel_roster.problem.roster import OFF
from parallel_roster.solver.paper.board import PaperBoard, weekends_gained
from parallel_roster.solver.rows.by_runs.feasibility import may_work, minutes_fit, succession_fits
from parallel_roster.solver.rows.by_runs.tables import ContractTables
from parallel_roster.system.jit.arrays import Cells
from parallel_roster.system.jit.compiler import inlined


@inlined
def totals_fit(tables: ContractTables, board: PaperBoard, employee: int) -> bool:
    """Whether minutes and weekends are within the contract."""
    return (
        minutes_fit(tables, employee, board.minutes[employee])
        and board.weekends[employee] <= tables.contract[employee].max_weekends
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
def runs_fit(tables: ContractTables, row: Cells, employee: int, first: int, last: int) -> bool:
    """Whether the runs that hold or touch the days from `first` to `last` have legal lengths."""
    day, contract = max(first - 1, 0), tables.contract[employee]
    while day < min(last + 2, tables.days):
        start, end = run_around(row, day)
        working = row[day] != OFF
        if working and end - start > tables.longest_from[employee, start]:
            return False
        if start > 0:
            shortest = contract.min_run if working else contract.min_off
        else:
            shortest = contract.first_min_run if working else contract.first_min_off
        if end - start < shortest and end < tables.days:
            return False
        day = end
    return True


@inlined
def flip_fits(tables: ContractTables, row: Cells, employee: int, day: int) -> bool:
    """Whether the runs would have legal lengths if the day changed from work to rest, or back."""
    old = row[day]
    row[day] = 0 if old == OFF else OFF
    fits = runs_fit(tables, row, employee, day, day)
    row[day] = old
    return fits


@inlined
def cell_fits(tables: ContractTables, board: PaperBoard, employee: int, day: int) -> bool:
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
def change_fits(
    tables: ContractTables, board: PaperBoard, employee: int, day: int, shift: int
) -> bool:
    """Whether a feasible row stays so if the cell changes to `shift`. A broken one needs more."""
    row = board.cells[employee]
    old = row[day]
    minutes = board.minutes[employee] + tables.minutes[shift] - tables.minutes[old]
    weekends = board.weekends[employee] + weekends_gained(tables, board, employee, day, shift)
    if not (
        minutes_fit(tables, employee, minutes)
        and weekends <= tables.contract[employee].max_weekends
        and board.counts[employee, shift] < tables.caps[employee, shift]
        and may_work(tables, employee, day, shift)
        and succession_fits(tables, row, day, shift)
    ):
        return False
    return (old == OFF) == (shift == OFF) or flip_fits(tables, row, employee, day)
