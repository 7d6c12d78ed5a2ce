"""Everything that a search needs to go on from where it was."""

from dataclasses import dataclass, field, replace
from typing import Any, NamedTuple, Self

from numpy.typing import NDArray

from parallel_roster.problem.roster import RosterArray
from parallel_roster.problem.scores import Score
from parallel_roster.solver.state.layout import Layout
from parallel_roster.solver.state.proof import Proof
from parallel_roster.solver.state.settings import Settings
from parallel_roster.solver.state.tree import Tree

MOST_MILESTONES = 2000  # points

TeamState = dict[str, NDArray[Any]]


class Best(NamedTuple):
    """The best roster so far. Of two that score alike, that of the earlier sweep is kept."""

    score: Score
    found_at: int  # sweep
    team: int
    roster: RosterArray
    rung: int = 0  # on the ladder of stiffnesses, of the latest cycle to have found a best roster

    @property
    def cost(self) -> int:
        """With any change penalty."""
        return self.score.total


class Milestone(NamedTuple):
    """A moment at which the best score fell, or the lower bound rose."""

    seconds: float
    sweeps: int
    cost: int
    shortfall: int = 0

    @property
    def score(self) -> Score:
        """The last two together."""
        return Score(self.shortfall, self.cost)

    @classmethod
    def of(cls, seconds: float, sweeps: int, score: Score) -> Self:
        """The moment at which this score was reached."""
        return cls(seconds, sweeps, score.total, score.shortfall)


class Tally(NamedTuple):
    """What one mutator has done."""

    proposed: int
    accepted: int
    saved: int
    seconds: float


@dataclass(frozen=True)
class Bound:
    """The lower bound, and how far the work on it has come: by prices, and in the `tree`."""

    proof: Proof | None = None
    exact: float = 0.0  # what the proof gives, before it is rounded up
    milestones: list[Milestone] = field(default_factory=list)
    stages: int = 0  # that have ended
    busy: bool = False  # in a stage
    begun_at: int = -1  # the search's sweep at which the latest stage began
    converged: bool = False
    seconds: float = 0.0
    ascent: TeamState = field(default_factory=dict)
    tree: Tree = field(default_factory=Tree)
    tree_milestones: list[Milestone] = field(default_factory=list)

    @property
    def priced(self) -> int | None:
        """What the stored proof is worth, or None before the first."""
        return self.milestones[-1].cost if self.milestones else None

    @property
    def score(self) -> Score:
        """No roster has a lower one."""
        latest = self.milestones[-1:] + self.tree_milestones[-1:]
        return max((point.score for point in latest), default=Score(0, 0))

    @property
    def value(self) -> int | None:
        """The least cost of a roster that keeps every hard rule, as far as it is proven.

        It is None before the first bound, and once it is proven that there is no such roster.
        """
        is_known = (self.milestones or self.tree_milestones) and not self.score.shortfall
        return self.score.total if is_known else None

    @property
    def history(self) -> list[Milestone]:
        """The moments at which `score` rose."""
        rises: list[Milestone] = []
        for point in sorted(self.milestones + self.tree_milestones):
            if not rises or point.score > rises[-1].score:
                rises.append(point)
        return rises


@dataclass(frozen=True)
class SearchState:
    """All that a search needs to go on where it stopped, on any number of ranks."""

    settings: Settings
    layout: Layout
    seconds: float
    sweeps: int
    best: Best
    milestones: list[Milestone]
    teams: list[TeamState]  # empty before the first sweep
    bound: Bound = field(default_factory=Bound)

    @property
    def lower_bound(self) -> int | None:
        """None beside a roster that misses a hard rule. A cost of 0 needs no proof."""
        if self.best.score.shortfall:
            return None
        return self.bound.value if self.best.cost else 0

    @property
    def tallies(self) -> dict[str, Tally]:
        """By mutator, summed over the teams."""
        names = [key for team in self.teams[:1] for key in team if key.startswith("tally_")]
        totals = {
            key: sum(team[key] for team in self.teams[1:]) + self.teams[0][key] for key in names
        }
        return {
            key.removeprefix("tally_"): Tally(int(total[0]), int(total[1]), int(total[2]), total[3])
            for key, total in sorted(totals.items())
        }

    def without_work_in_hand(self) -> Self:
        """Enough to report on, and far smaller, but nothing to go on from."""
        return replace(self, teams=[], bound=replace(self.bound, ascent={}, tree=Tree()))


def record(milestones: list[Milestone], point: Milestone) -> None:
    """Appends a point. A full list loses every other point, but never its first or last."""
    if len(milestones) >= MOST_MILESTONES:
        del milestones[1::2]
    milestones.append(point)
