"""Whether a contract allows a cell, a succession or a total of minutes."""

from parallel_roster.problem.roster import FREE, OFF
from parallel_roster.solver.rows.by_runs.tables import ContractTables
from parallel_roster.system.jit.arrays import Cells
from parallel_roster.system.jit.compiler import inlined


@inlined
def may_work(tables: ContractTables, employee: int, day: int, shift: int) -> bool:
    """Whether any row at all could hold this cell."""
    fixed = tables.fixed[employee, day]
    if shift == OFF:
        return FREE <= fixed <= OFF
    return (
        (fixed < OFF or fixed == shift)
        and tables.caps[employee, shift] > 0
        and (day > 0 or tables.may_follow[tables.contract[employee].last_shift, shift])
    )


@inlined
def minutes_fit(tables: ContractTables, employee: int, minutes: int) -> bool:
    """Whether a total of minutes lies within the employee's contract."""
    contract = tables.contract
    return bool(contract[employee].min_minutes <= minutes <= contract[employee].max_minutes)


@inlined
def succession_fits(tables: ContractTables, row: Cells, day: int, shift: int) -> bool:
    """Whether the shift may follow the row's day before, and precede its day after."""
    return (day == 0 or tables.may_follow[row[day - 1], shift]) and (
        day == tables.days - 1 or tables.may_follow[shift, row[day + 1]]
    )
