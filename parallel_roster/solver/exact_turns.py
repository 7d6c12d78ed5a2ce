"""Decides when the exact search has a turn, and joins what it proves to the lower bound."""

from dataclasses import replace

from parallel_roster.parallel.communicator import Communicator
from parallel_roster.problem.instance import Instance
from parallel_roster.problem.scores import Score
from parallel_roster.solver.encoding import Encoding
from parallel_roster.solver.pacer import LEG_SECONDS
from parallel_roster.solver.proof.exact.search import ExactSearch
from parallel_roster.solver.state.search_state import Best, Bound, Milestone, SearchState, record
from parallel_roster.solver.state.stopping import Limits
from parallel_roster.solver.state.tree import Phase, Tree

EXACT = -1  # in place of the team that found a roster
FIRST_SWEEP = 2000  # before this, the best roster is too poor to rule much out
# But where the bound is under half the cost, the root soon raises it, whatever the roster.
FIRST_SWEEP_IF_WEAK = 200
# The exact search's time for each second of the cycles: while they pay, and once the run is
# STALE times as old as their best roster. It then earns more or less by what it has lately gained.
PAYING_SHARE, STALE_SHARE, STALE = 0.1, 1.0, 2
LEAST_SHARE, MOST_SHARE, SHARE_PER_GAP = 0.25, 2.0, 4
NEAR_GAP, NEAR_WEIGHTS = 0.01, 5  # of the cost, and in fine weights
LEAST_TURN_SECONDS = 30  # that it gets before a run is called stalled
LONGEST_LEG_SECONDS = 0.15
LEAST_HANDS = 2  # with a sweep limit, where the hands must not depend on the ranks


def is_stale(best: Best, sweeps: int) -> bool:
    """Whether the cycles have long ceased to find better rosters."""
    return best.team == EXACT or sweeps >= STALE * best.found_at


class ExactTurns:
    """Every rank makes each call. Only rank 0's answers to `is_due` and `is_owed` count."""

    def __init__(
        self,
        instance: Instance,
        encoding: Encoding,
        state: SearchState,
        limits: Limits,
        world: Communicator,
    ) -> None:
        self._limits, self._milestones = limits, list(state.bound.tree_milestones)
        hands = max(LEAST_HANDS, state.layout.teams * state.layout.batch)
        hands = world.cores if limits.sweeps is None else hands
        self._search = ExactSearch(instance, state.bound.tree, hands, world)
        # A rough count of a sweep's microseconds, which stands in for the clock.
        cells = len(instance.employees) * instance.days * (10 + len(instance.shifts))
        self._fine = encoding.scales.fine
        self._sweep_work = max(1, encoding.rows.slowness * cells / 100)

    @property
    def tree(self) -> Tree:
        """How far it has come."""
        return self._search.tree

    @property
    def is_rooting(self) -> bool:
        """Whether it is in a round that has work for the last rank alone."""
        return self._search.is_rooting

    @property
    def leg_seconds(self) -> float:
        """HiGHS pauses seldom. Teams that work beside it must not wait for that in every leg."""
        longest = self._search.longest_step * self.is_rooting
        return min(max(LEG_SECONDS, longest), LONGEST_LEG_SECONDS)

    @property
    def is_out_of_reach(self) -> bool:
        """Whether it has found the instance too large, so that only prices can raise the bound."""
        return self.tree.phase is Phase.OUT_OF_REACH

    @property
    def sweeps_worth(self) -> float:
        """About how many sweeps could have been made with its work."""
        return self.tree.work / self._sweep_work

    def joined(self, bound: Bound) -> Bound:
        """The prices' bound, with the exact search's beside it."""
        return replace(bound, tree=self.tree, tree_milestones=self._milestones)

    def is_due(self, best: Best, bound: Bound, sweeps: int, other_seconds: float) -> bool:
        """Whether it has had less than its share of the time. A sweep limit makes that a count."""
        is_weak = bound.value is not None and best.score > (0, 2 * bound.value)
        if self.tree.has_ended or sweeps < (FIRST_SWEEP_IF_WEAK if is_weak else FIRST_SWEEP):
            return False
        is_paying = sweeps < FIRST_SWEEP or not is_stale(best, sweeps)
        share = PAYING_SHARE if is_paying else self._earned_share(best, bound, sweeps)
        if self._limits.sweeps is not None:
            return self.sweeps_worth < share * sweeps
        return self.tree.seconds < share * other_seconds

    def _earned_share(self, best: Best, bound: Bound, sweeps: int) -> float:
        """It follows the part of the gap that it has closed in the run's later half."""
        lately = sweeps / STALE
        if best.team == EXACT and best.found_at >= lately:
            return MOST_SHARE
        earlier = [at.cost for at in self._milestones if at.sweeps < lately]
        then, now = max([bound.priced or 0, *earlier]), bound.score.total
        # In the root and over the last few units of a gap, the bound moves in leaps.
        is_near = best.cost - now <= max(NEAR_GAP * best.cost, NEAR_WEIGHTS * self._fine)
        may_leap = is_near or best.score.shortfall or self.tree.phase is not Phase.BRANCHING
        closed = (now - then) / max(best.cost - then, 1)
        return min(
            max(SHARE_PER_GAP * closed, STALE_SHARE if may_leap else LEAST_SHARE), MOST_SHARE
        )

    def is_owed(self, other_seconds: float) -> bool:
        """Whether a run that has nothing else to do must go on for its sake."""
        turn = max(LEAST_TURN_SECONDS, STALE_SHARE * other_seconds)
        return self.tree.busy or (not self.tree.has_ended and self.tree.seconds < turn)

    def begin_round(self, best: Best) -> None:
        """The teams must rest while the tree is busy, unless it `is_rooting`."""
        self._search.begin_round(best.score.packed)

    def advance(self, best: Best, sweeps: int, now: float, share: float = 1.0) -> Best:
        """Works on the round for a leg, and returns the best roster, which may be a new one.

        It is charged this `share` of the time.
        """
        before = self.tree.seconds
        if found := self._search.advance(self.leg_seconds, best.score.packed, share):
            best = Best(Score.unpacked(found[0]), sweeps, EXACT, found[1], best.rung)
        proved = self._milestones[-1].score.packed if self._milestones else 0
        if not self.tree.busy and (value := self._search.bound(best.score.packed)) > proved:
            self._milestones = self._milestones.copy()  # a snapshot may hold the old list
            now += self.tree.seconds - before
            record(self._milestones, Milestone.of(now, sweeps, Score.unpacked(value)))
        return best
