"""The paper's local search: its mutators in turn, with feasible moves of equal or lower cost."""

import numpy as np

from parallel_roster.parallel.mutator import Mutator
from parallel_roster.parallel.rounds import Rounds
from parallel_roster.solver.paper.board import PaperBoard
from parallel_roster.solver.paper.mutators.assignment import AssignmentMutator
from parallel_roster.solver.paper.mutators.overlap import OverlapMutator
from parallel_roster.solver.paper.mutators.sequence import SequenceMutator
from parallel_roster.solver.paper.mutators.set import SetMutator
from parallel_roster.solver.paper.mutators.vertical import VerticalMutator
from parallel_roster.solver.paper.team import PaperTeam
from parallel_roster.solver.rows.by_runs.tables import ContractTables
from parallel_roster.solver.state.search_state import TeamState
from parallel_roster.solver.state.settings import Settings
from parallel_roster.solver.team import Brief
from parallel_roster.system.jit.chance import mix


class Descent(PaperTeam):
    """A sweep is one pass of each mutator. A step is one round, since a pass may take hours."""

    patience = 200

    def __init__(self, brief: Brief) -> None:
        super().__init__(brief)
        self._rounds = [
            Rounds(_mutator(name, self.tables, self.board, brief.settings), self.ranks, brief.batch)
            for name in brief.settings.mutators
        ]
        self._position = np.zeros(2, np.int64)  # in this sweep: the mutator, and its units done

    def advance(self, most: int, left: int) -> None:
        turn, done = self._position.tolist()
        rounds = self._rounds[turn]
        done += rounds.play(mix(mix(self.key, self.sweeps), turn), done)
        self.keep_if_best(self.sweeps + 1)
        if done == rounds.mutator.units:
            turn, done = (turn + 1) % len(self._rounds), 0
            self.sweeps += turn == 0
        self._position[:] = turn, done

    def arrays(self) -> TeamState:
        tallies = {f"tally_{rounds.mutator.name}": rounds.mutator.tally for rounds in self._rounds}
        return {"position": self._position, **tallies}

    def rehearse(self) -> None:
        tables, board = self.tables, self.board
        for vertical in (VerticalMutator(tables, board, 1), AssignmentMutator(tables, board)):
            Rounds(vertical, self.ranks, batch=1).rehearse()
        self.keep_if_best(0)
        for rounds in self._rounds:
            rounds.rehearse()


def _mutator(name: str, tables: ContractTables, board: PaperBoard, settings: Settings) -> Mutator:
    if name == "set":
        return SetMutator(tables, board, settings.depth)
    if name == "vertical":
        depth = settings.depth_in_a_day
        if depth >= tables.employees:
            return AssignmentMutator(tables, board)
        return VerticalMutator(tables, board, depth)
    return SequenceMutator(tables, board) if name == "sequence" else OverlapMutator(tables, board)
