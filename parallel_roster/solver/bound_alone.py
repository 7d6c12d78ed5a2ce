"""What every search has, a clock and a lower bound; and the search that has nothing else."""

from dataclasses import replace

from parallel_roster.parallel.communicator import Communicator
from parallel_roster.problem.instance import Instance
from parallel_roster.solver.encoding import Encoding
from parallel_roster.solver.exact_turns import ExactTurns
from parallel_roster.solver.pacer import LEG_SECONDS
from parallel_roster.solver.proof.stages import Bounder
from parallel_roster.solver.state.search_state import Bound, SearchState
from parallel_roster.solver.state.stopping import Limits, Stop
from parallel_roster.solver.state.tree import Phase

LONE_ASCENT_SHARE = 0.8  # of the time that is left; its proof needs the rest


class TimedSearch:
    """One rank's part of a search. Its `advance` and `snapshot` are collective."""

    def __init__(
        self,
        instance: Instance,
        encoding: Encoding,
        state: SearchState,
        limits: Limits,
        world: Communicator,
    ) -> None:
        self._state, self._limits, self._world, self.best = state, limits, world, state.best
        self._bounder = Bounder(instance, encoding, state, world)
        self._exact = ExactTurns(instance, encoding, state, limits, world)
        self._clock_zero = world.profile.now() - state.seconds
        # For an ascent that a resume finds under way.
        self._ascent_deadline = self.seconds + LONE_ASCENT_SHARE * (
            limits.last_second - self.seconds
        )

    @property
    def seconds(self) -> float:
        """The age of the run, counted across resumes."""
        return self._world.profile.now() - self._clock_zero

    @property
    def bound(self) -> Bound:
        """What has been proven so far."""
        return self._exact.joined(self._bounder.bound)

    def _prices_may_rise(self) -> bool:
        """With a time limit they never rest, unless the exact search can take the bound over."""
        has_time = self._limits.seconds is not None and self._limits.sweeps is None
        return not self.bound.converged or (has_time and self._exact.is_out_of_reach)

    def _begin_stage(self, sweeps: int, share: float) -> None:
        """Its ascent gets at most this share of the time that is left."""
        self._ascent_deadline = self.seconds + share * (self._limits.last_second - self.seconds)
        self._bounder.begin_stage(sweeps)

    def _seconds_to_ascend(self) -> float:
        return self._ascent_deadline - self.seconds

    def _advance_prices(self, sweeps: int, share: float) -> None:
        """A leg of the stage in hand, or of a new one, while the teams rest."""
        bounder = self._bounder
        if not self.bound.busy:
            self._begin_stage(sweeps, share)
        if bounder.awaits_proof:
            bounder.prove(LEG_SECONDS, self.seconds)
            return
        bounder.ascend(LEG_SECONDS, self._seconds_to_ascend())
        bounder.hear_from_crew()


class BoundSearch(TimedSearch):
    """Its roster stays the start.

    Once the prices have converged, it tightens the exact search's root. It does not branch, which
    pays only with a good roster in hand.
    """

    @property
    def sweeps(self) -> int:
        """How many sweeps have gone into the prices."""
        return self._bounder.sweeps

    def reason_to_stop(self) -> Stop | None:
        """Why to end now, if the bound has stopped rising or the time is up."""
        is_rooted = self._exact.tree.phase is Phase.BRANCHING
        is_owed = not is_rooted and self._exact.is_owed(self.bound.seconds)
        if not (self._prices_may_rise() or is_owed):
            return Stop.CONVERGED
        return Stop.TIME_LIMIT if self.seconds >= self._limits.last_second else None

    def advance(self) -> None:
        """Works on the bound for a moment, and returns so that the caller can save or stop."""
        if self._prices_may_rise():
            self._advance_prices(0, LONE_ASCENT_SHARE)
            return
        if not self._exact.tree.busy:
            self._exact.begin_round(self.best)
        self._exact.advance(self.best, 0, self.seconds)

    def snapshot(self) -> SearchState:
        """The state to put in a checkpoint."""
        bound = self._exact.joined(self._bounder.snapshot())
        return replace(self._state, seconds=self.seconds, sweeps=self.sweeps, bound=bound)
