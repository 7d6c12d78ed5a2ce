"""The last step of a cycle: each day's shifts are dealt out again, as cheaply as the others allow.

This is the paper's vertical mutator at unlimited depth. It knows contracts and plain cover alone,
so it moves only those who are searched by runs and count in no other line.
"""

import numpy as np

from parallel_roster.parallel.rounds import Rounds
from parallel_roster.solver.encoding import Encoding
from parallel_roster.solver.paper.board import make_paper_board, set_roster
from parallel_roster.solver.paper.mutators.assignment import AssignmentMutator
from parallel_roster.solver.rows.by_runs.tables import ContractTables
from parallel_roster.solver.team import Brief
from parallel_roster.system.jit.arrays import Cells


class Polish:
    """Reassigns the days of a roster, on a board of its own."""

    def __init__(self, contracts: ContractTables, steering: Encoding, brief: Brief) -> None:
        lines = steering.tables.lines
        has_plain_cover_alone = np.diff(lines.memberships_from) == 0
        self._tables = contracts._replace(
            caps=contracts.caps * has_plain_cover_alone[:, None],  # a cap of 0 allows no change
            required=-lines.idle_surplus[lines.plain],
            under=lines.under[lines.plain].astype(np.int32),
            over=lines.over[lines.plain].astype(np.int32),
        )
        self._board = make_paper_board(self._tables)
        self._rounds = Rounds(
            AssignmentMutator(self._tables, self._board), brief.ranks, brief.batch
        )
        self.tally = self._rounds.mutator.tally

    def polished(self, roster: Cells, key: int) -> Cells:
        """The roster after one pass over the days. It costs no more."""
        set_roster(self._tables, self._board, roster)
        self._rounds.play_all(key)
        return self._board.cells
