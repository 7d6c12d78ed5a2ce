"""The vertical mutator: the set mutator inside one day."""

from parallel_roster.solver.paper.board import PaperBoard
from parallel_roster.solver.paper.mutators.change_sets import Scope, make_set_search, search_sets
from parallel_roster.solver.paper.mutators.changes import ChangeMutator
from parallel_roster.solver.paper.mutators.survey import survey_day
from parallel_roster.solver.rows.by_runs.tables import ContractTables
from parallel_roster.system.jit.arrays import Ints


class VerticalMutator(ChangeMutator):
    """A unit is a day. For unlimited depth, see `assignment.py`."""

    name = "vertical"

    def __init__(self, tables: ContractTables, board: PaperBoard, depth: int) -> None:
        super().__init__(tables, board, units=tables.days, most_changes=depth)
        self._search = make_set_search(tables, depth)

    def _evaluate_unit(self, unit: int, move: Ints, key: int) -> None:
        day = (unit, unit + 1)
        survey_day(self._tables, self._board, self._search.survey, unit)
        scope = Scope(*day, (0, self._tables.employees), day)
        search_sets(self._tables, self._board, self._search, scope, key, move)
