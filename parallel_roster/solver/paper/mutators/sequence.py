"""The sequence mutator: the best shifts for one run of working days."""

from parallel_roster.parallel.mutator import SIZE
from parallel_roster.solver.paper.board import PaperBoard
from parallel_roster.solver.paper.mutators.changes import ChangeMutator, take_back
from parallel_roster.solver.paper.mutators.run_plans import (
    RunPlans,
    add_run,
    make_plans,
    next_run,
    replan,
)
from parallel_roster.solver.rows.by_runs.tables import ContractTables
from parallel_roster.system.jit.arrays import Ints
from parallel_roster.system.jit.chance import mix
from parallel_roster.system.jit.compiler import kernel


class SequenceMutator(ChangeMutator):
    """A unit is an employee. As in the paper, their runs are taken in turn, each as a step."""

    name = "sequence"

    def __init__(self, tables: ContractTables, board: PaperBoard) -> None:
        super().__init__(tables, board, units=tables.employees, most_changes=tables.days)
        self._plans = make_plans(tables)

    def _evaluate_unit(self, unit: int, move: Ints, key: int) -> None:
        replan_runs(self._tables, self._board, self._plans, unit, key, move)


@kernel
def replan_runs(
    tables: ContractTables, board: PaperBoard, plans: RunPlans, employee: int, key: int, move: Ints
) -> None:
    """Looks for better shifts for each of an employee's runs, on the same days."""
    move[SIZE] = 0
    start, end = next_run(board, employee, 0)
    while start < end:
        slots = add_run(plans, 0, employee, start, end)
        replan(tables, board, plans, slots, mix(key, start), move)
        start, end = next_run(board, employee, end)
    take_back(tables, board, move)
