"""The set mutator: every set of up to `depth` changed cells, anywhere in the roster."""

from parallel_roster.solver.paper.board import PaperBoard
from parallel_roster.solver.paper.mutators.change_sets import Scope, make_set_search, search_sets
from parallel_roster.solver.paper.mutators.changes import ChangeMutator
from parallel_roster.solver.paper.mutators.survey import survey_again
from parallel_roster.solver.rows.by_runs.tables import ContractTables
from parallel_roster.system.jit.arrays import Ints, Longs

BLOCK_DAYS = 14  # a unit yields one move, so smaller blocks mean more moves for the same search


class SetMutator(ChangeMutator):
    """A unit is a block of first changes: two weeks of one employee."""

    name = "set"

    def __init__(self, tables: ContractTables, board: PaperBoard, depth: int) -> None:
        self._blocks = -(-tables.days // BLOCK_DAYS)
        super().__init__(tables, board, tables.employees * self._blocks, most_changes=depth)
        self._search = make_set_search(tables, depth)

    def evaluate(self, units: Longs, moves: Ints, key: int) -> None:
        survey_again(self._tables, self._board, self._search.survey)
        super().evaluate(units, moves, key)

    def _evaluate_unit(self, unit: int, move: Ints, key: int) -> None:
        employee, block = divmod(unit, self._blocks)
        days, first = self._tables.days, block * BLOCK_DAYS
        scope = Scope(0, days, (employee, employee + 1), (first, min(first + BLOCK_DAYS, days)))
        search_sets(self._tables, self._board, self._search, scope, key, move)
