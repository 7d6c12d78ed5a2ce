"""A team: the ranks that work on one roster, by one method."""

from abc import ABC, abstractmethod
from typing import ClassVar, NamedTuple

import numpy as np

from parallel_roster.parallel.communicator import Communicator
from parallel_roster.problem.scores import Score
from parallel_roster.solver.encoding import Encoding
from parallel_roster.solver.model.board import copy_row
from parallel_roster.solver.state.proof import Duals
from parallel_roster.solver.state.search_state import Best, TeamState
from parallel_roster.solver.state.settings import Settings
from parallel_roster.system.jit.arrays import Cells, Longs
from parallel_roster.system.jit.chance import mix
from parallel_roster.system.jit.compiler import kernel

COST, FOUND_AT, SHORTFALL = range(3)


class Brief(NamedTuple):
    """What a team is given. The instance's name and its best known cost are not in it."""

    encoding: Encoding
    settings: Settings
    batch: int
    number: int
    ranks: Communicator
    start: Best
    hurries_to_prices: bool = False  # whether it leaves the first, quick roster to other teams


class News(NamedTuple):
    """What a team is told before a cycle."""

    best: Best  # of all teams
    duals: Duals | None  # the bound's prices
    bound: int = 0
    stages: int = 0  # of the bound, that have been proved


class Incumbent(NamedTuple):
    """A team's best roster, with its score and the sweep that found it."""

    cells: Cells  # (employees, days)
    record: Longs  # (COST ... SHORTFALL)


@kernel
def keep_if_best(roster: Cells, shortfall: int, cost: int, best: Incumbent, sweep: int) -> None:
    """Copies a board's roster into `best` if it has a lower score."""
    if (shortfall, cost) < (best.record[SHORTFALL], best.record[COST]):
        best.record[COST], best.record[FOUND_AT], best.record[SHORTFALL] = cost, sweep, shortfall
        for employee in range(len(roster)):
            copy_row(roster[employee], best.cells[employee])


class Team(ABC):
    """All the team's ranks make the same calls."""

    patience: ClassVar[int]  # sweeps before a run can count as stalled
    follows_prices: ClassVar[bool] = False  # whether it works in cycles, from the bound's prices

    def __init__(self, brief: Brief) -> None:
        self.number, self.ranks = brief.number, brief.ranks
        self.key = mix(mix(brief.settings.seed, -1), brief.number)
        shortfall, cost = brief.start.score
        self.best = Incumbent(brief.start.roster.copy(), np.array([cost, 0, shortfall]))
        self.sweeps = 0

    @property
    def found(self) -> Best:
        """Its `best`, whose roster is not copied."""
        cost, found_at, shortfall = self.best.record.tolist()
        return Best(Score(shortfall, cost), found_at, self.number, self.best.cells)

    @property
    @abstractmethod
    def roster(self) -> Cells:
        """The one that it is working on."""

    @abstractmethod
    def put_roster(self, roster: Cells) -> None:
        """Replaces that one."""

    @abstractmethod
    def advance(self, most: int, left: int) -> None:
        """Does a short piece of work, of `most` sweeps at most. About `left` remain in the run."""

    @abstractmethod
    def arrays(self) -> TeamState:
        """The method's own state, as live arrays: writing into them restores it."""

    @abstractmethod
    def rehearse(self) -> None:
        """Calls every kernel that the method can need, on any number of ranks."""

    @property
    def waiting(self) -> bool:
        """Whether the team has ended a cycle, and goes on only after `restart`."""
        return False

    def restart(self, news: News) -> None:
        """Begins a new cycle."""
        raise NotImplementedError("only a team that waits is restarted")

    def save(self) -> TeamState:
        """Copies of all the arrays that the team needs to go on. Only its rank 0's are whole."""
        arrays = {
            "sweeps": np.array(self.sweeps),
            "roster": self.roster,
            "best_roster": self.best.cells,
            "best_record": self.best.record,
            **self.arrays(),
        }
        return {name: array.copy() for name, array in arrays.items()}

    def load(self, state: TeamState) -> None:
        """Goes on from what `save` returned."""
        self.sweeps = int(state["sweeps"])
        self.put_roster(state["roster"])
        self.best.cells[:], self.best.record[:] = state["best_roster"], state["best_record"]
        for name, array in self.arrays().items():
            array[...] = state.get(name, array)  # an older run lacks an array that is new
