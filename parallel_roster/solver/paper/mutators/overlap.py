"""The overlap mutator: the best shifts for two employees' runs that share a day."""

from parallel_roster.parallel.mutator import SIZE
from parallel_roster.problem.roster import OFF
from parallel_roster.solver.paper.board import PaperBoard
from parallel_roster.solver.paper.feasibility import run_around
from parallel_roster.solver.paper.mutators.changes import ChangeMutator, room_left, take_back
from parallel_roster.solver.paper.mutators.run_plans import RunPlans, add_run, make_plans, replan
from parallel_roster.solver.rows.by_runs.tables import ContractTables
from parallel_roster.system.jit.arrays import Ints
from parallel_roster.system.jit.chance import mix
from parallel_roster.system.jit.compiler import inlined, kernel

# Room in a move. A unit ends when its move is full: a longer chain would mostly be stale by the
# time that it is committed.
CHANGES_PER_DAY = 4


class OverlapMutator(ChangeMutator):
    """A unit is an employee with each later one in turn, and each pair of runs is a step."""

    name = "overlap"

    def __init__(self, tables: ContractTables, board: PaperBoard) -> None:
        super().__init__(tables, board, tables.employees, CHANGES_PER_DAY * tables.days)
        self._plans = make_plans(tables)

    def _evaluate_unit(self, unit: int, move: Ints, key: int) -> None:
        replan_overlaps(self._tables, self._board, self._plans, unit, key, move)


@kernel
def replan_overlaps(
    tables: ContractTables, board: PaperBoard, plans: RunPlans, employee: int, key: int, move: Ints
) -> None:
    """Looks for better shifts where this employee's runs overlap those of a later one."""
    move[SIZE] = 0
    partners = tables.employees - employee - 1
    for turn in range(partners):
        # Each pass begins at another partner, so that a full move leaves out no one for long.
        partner = employee + 1 + (key + turn) % partners
        _replan_pair(tables, board, plans, employee, partner, mix(key, partner), move)
    take_back(tables, board, move)


@inlined
def _replan_pair(
    tables: ContractTables,
    board: PaperBoard,
    plans: RunPlans,
    one: int,
    other: int,
    key: int,
    move: Ints,
) -> None:
    day = 0
    while day < tables.days and room_left(move) >= len(plans.slots):
        if board.cells[one, day] == OFF or board.cells[other, day] == OFF:
            day += 1
            continue
        start, end = run_around(board.cells[one], day)
        other_start, other_end = run_around(board.cells[other], day)
        slots = add_run(plans, 0, one, start, end)
        slots = add_run(plans, slots, other, other_start, other_end)
        replan(tables, board, plans, slots, mix(key, day), move)
        day = min(end, other_end)
