"""Runs the teams, the bound and the exact search in legs, between which the caller may stop."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial

import numpy as np

from parallel_roster.parallel.communicator import Communicator, on_rank_zero
from parallel_roster.problem.instance import Instance
from parallel_roster.solver.bound_alone import LONE_ASCENT_SHARE, TimedSearch
from parallel_roster.solver.encoding import Encoding
from parallel_roster.solver.exact_turns import is_stale
from parallel_roster.solver.guided.cycle import STRETCH
from parallel_roster.solver.methods import TEAM_TYPES
from parallel_roster.solver.model.board import score_on
from parallel_roster.solver.pacer import LEG_SECONDS, leg_seconds
from parallel_roster.solver.start.builder import build_start
from parallel_roster.solver.state.layout import Layout, largest_batch, working_ranks
from parallel_roster.solver.state.search_state import Best, Milestone, SearchState, record
from parallel_roster.solver.state.settings import Settings
from parallel_roster.solver.state.stopping import ENDLESS, Limits, Stop
from parallel_roster.solver.state.tree import Phase
from parallel_roster.solver.team import News
from parallel_roster.solver.teams import Teams

# The last cycle aims to end this share of the time limit, and a leg, early. It must not be cut.
TIME_MARGIN = 0.01
BOUND_SHARE = 0.1  # of the time, for a method that has no use for the bound's prices
# For one that has, the first stages come at once, and each later one waits until the search has
# made this many times its sweeps. The exact search's work counts, or it would hold up the prices.
EAGER_STAGES = 2
SWEEPS_PER_STAGE_SWEEP = 4
OWED_SWEEPS = 3  # for each of the search's, that a stage may take once a sweep limit is reached
ASCENT_SHARE = 0.4  # of the time that is left; a longer ascent is cut short
# Until the first prices have had their dive, other teams work only this share of a leg. The first
# team then never waits for them.
YIELDING_SHARE = 0.7


def first_state(
    instance: Instance,
    encoding: Encoding,
    settings: Settings,
    layout: Layout,
    world: Communicator,
    poll: Callable[[str], None],
    seconds: float = 0.0,
) -> SearchState:
    """The state of a search that has built its start, and was so many `seconds` old before that."""
    began = world.profile.now() - seconds
    build = partial(build_start, instance, encoding, settings, poll=poll)
    # Rows that are built at once get in each other's way, which only matters to a method that
    # keeps its start. The others melt it.
    if settings.method != "descent" and layout.batch > 1:
        roster = build(world, min(layout.batch, largest_batch(instance)))
    else:
        alone = world.split(world.rank)
        roster = on_rank_zero(world, lambda: build(alone))
    score = score_on(encoding.board_with(roster))
    seconds = world.profile.now() - began
    best, milestones = Best(score, 0, 0, roster), [Milestone.of(seconds, 0, score)]
    return SearchState(settings, layout, seconds, 0, best, milestones, teams=[])


class Search(TimedSearch):
    """The search for rosters. The bound and the exact search have turns between its cycles.

    With a sweep limit all teams rest for a turn, and begin each cycle together, so that what they
    get from each other never hangs on speed. Otherwise only the first team's cycles set the turns,
    and no team waits for another.
    """

    def __init__(
        self,
        instance: Instance,
        encoding: Encoding,
        state: SearchState,
        limits: Limits,
        world: Communicator,
    ) -> None:
        super().__init__(instance, encoding, state, limits, world)
        self._milestones, self._is_repeatable = list(state.milestones), limits.sweeps is not None
        self._method = TEAM_TYPES[state.settings.method]
        self._teams = Teams(encoding, state, world, self._is_repeatable)
        self._is_proving = False
        # The last rank makes the exact search's root. Teams that do without it may go on meanwhile.
        teams_of = partial(state.layout.teams_of, ranks=working_ranks(world.size, world.cores))
        is_held_up = [teams_of(rank) == teams_of(world.size - 1) for rank in range(world.size)]
        self._waits_for_root = is_held_up[world.rank]
        self._root_share = 1.0 if self._is_repeatable else sum(is_held_up) / world.size

    @property
    def sweeps(self) -> int:
        """Of the team that has made the fewest."""
        return int(self._teams.sweeps.min())

    def reason_to_stop(self) -> Stop | None:
        """Why to end now, if the best roster is proven optimal or a limit is reached."""
        # A slower team may yet be as good at an earlier sweep; the roster must not hang on speed.
        has_rivals = self._is_repeatable and self._state.layout.teams > 1
        if self._is_optimal() and (not has_rivals or self.sweeps >= self.best.found_at):
            return Stop.OPTIMAL
        is_owed = self._exact_is_owed() or self._stage_is_owed()
        last_sweep = ENDLESS if is_owed else self._last_sweep()
        return self._limits.reached(self.seconds, self.sweeps, last_sweep)

    def advance(self) -> None:
        """Runs one leg, and brings `best`, `bound` and `sweeps` up to date on every rank."""
        if not self._teams.are_built:
            self._teams.build(LEG_SECONDS)
        elif not self._method.follows_prices:
            self._share_time_with_bound()
        elif self._is_proving:
            self._bounder.prove(LEG_SECONDS, self.seconds)
            self._is_proving = self._bounder.awaits_proof
        elif self._exact.is_rooting and self._root_share < 1:
            self._advance_teams_beside_root()
        elif self._exact.tree.busy:
            self._take(self._exact.advance(self.best, self.sweeps, self.seconds))
        else:
            self._advance_teams()
            is_resting = self._teams.waiting | (self._teams.sweeps >= self._last_sweep())
            if is_resting.all() if self._is_repeatable else is_resting[0]:
                self._take_turn()

    def snapshot(self) -> SearchState:
        """The state to resume from. Only rank 0's is whole."""
        if not self._teams.are_built:
            return replace(self._state, seconds=self.seconds)
        return replace(
            self._state,
            seconds=self.seconds,
            sweeps=self.sweeps,
            best=self.best,
            milestones=list(self._milestones),
            teams=self._teams.save(),
            bound=self._exact.joined(self._bounder.snapshot()),
        )

    def _share_time_with_bound(self) -> None:
        is_due = self._prices_may_rise() and self.bound.seconds < BOUND_SHARE * self.seconds
        if self._agreed(is_due):
            self._advance_prices(self.sweeps, ASCENT_SHARE)
        else:
            self._run_teams(leg_seconds(self.seconds), goes_on=False)
            self._take(self._teams.compare(self.best))

    def _advance_teams(self) -> None:
        """A leg in which the bound's crew ascends, if it has to or has no team."""
        bounder, teams, seconds = self._bounder, self._teams, leg_seconds(self.seconds)
        if teams.first_hurries and self.bound.stages == 0 and 0 not in teams.numbers:
            seconds *= YIELDING_SHARE
        # The first team must stop for a turn. Before there are any prices, one is always due.
        leads_on = not self._is_repeatable and self._agreed(
            bool(bounder.duals) and not self._has_turn()
        )
        if bounder.is_in_crew and bounder.is_ascending:
            bounder.ascend(seconds, self._seconds_to_ascend())
        elif bounder.is_in_crew and not teams.numbers and self._prices_may_rise():
            bounder.ascend(seconds)
        elif not (self._is_repeatable and bounder.is_ascending):
            self._run_teams(seconds, leads_on if 0 in teams.numbers else not self._is_repeatable)
        self._take(teams.compare(self.best))
        if bounder.is_ascending:
            bounder.hear_from_crew()

    def _advance_teams_beside_root(self) -> None:
        exact = self._exact
        if not self._waits_for_root:
            self._run_teams(exact.leg_seconds, goes_on=True)
        self._take(exact.advance(self.best, self.sweeps, self.seconds, self._root_share))
        self._take(self._teams.compare(self.best))
        is_between = exact.tree.phase is Phase.ROOT and not exact.tree.busy
        if is_between and self._agreed(self._exact_is_due() and not self._stage_is_due()):
            exact.begin_round(self.best)

    def _run_teams(self, seconds: float, goes_on: bool) -> None:
        left = self._limits.last_second * (1 - TIME_MARGIN) - self.seconds - LEG_SECONDS
        news = self._news() if goes_on else None
        self._teams.run(seconds, left, (self._last_sweep(), self._limits.sweep_limit), news)

    def _news(self) -> News:
        return News(self.best, self._bounder.duals, self.bound.value or 0, self.bound.stages)

    def _take_turn(self) -> None:
        """Begins whatever is due between two cycles, and at last the next cycle."""
        if self._bounder.is_ascending:
            return
        if self._agreed(self._proof_is_due()):
            self._is_proving = True
        elif self._agreed(self._stage_is_due()):
            share = LONE_ASCENT_SHARE if self._prices_are_heirs() else ASCENT_SHARE
            self._begin_stage(self._lead_sweeps(), share)
        elif self._agreed(self._exact_is_due()):
            self._exact.begin_round(self.best)
        else:
            self._teams.restart(self._news())

    def _has_turn(self) -> bool:
        return self.bound.busy or self._stage_is_due() or self._exact_is_due()

    def _proof_is_due(self) -> bool:
        """A good roster comes first, so the first prices get a cycle before their proof."""
        bound, left = self.bound, self._limits.last_second - self.seconds
        is_late = self._is_repeatable or left < STRETCH * self.seconds  # no turn may come again
        may_wait = bound.stages == 0 and self._lead_sweeps() == bound.begun_at and not is_late
        return self._bounder.awaits_proof and not may_wait

    def _stage_is_due(self) -> bool:
        bound, sweeps = self.bound, self._lead_sweeps()
        if bound.busy or not self._prices_may_rise() or sweeps == bound.begun_at:
            return False
        length, left = self._bounder.next_stage_sweeps, self._limits.last_second - self.seconds
        if bound.stages < EAGER_STAGES:
            # Dives from the first prices end far worse, so even a short second stage pays.
            return 2 * ASCENT_SHARE * left > bound.seconds
        if self._prices_are_heirs():
            is_earned = sweeps >= length * (SWEEPS_PER_STAGE_SWEEP if bound.converged else 1)
            # A stage that is cut short pays only if it is as long as the last: half of all so far.
            return is_earned and LONE_ASCENT_SHARE * left > bound.seconds / 2
        teams = min(self._state.layout.teams, SWEEPS_PER_STAGE_SWEEP)
        is_earned = (sweeps + self._exact.sweeps_worth) * teams >= SWEEPS_PER_STAGE_SWEEP * length
        return is_earned and ASCENT_SHARE * left > 2 * bound.seconds

    def _prices_are_heirs(self) -> bool:
        """Where there is no exact search, they get its share of the time once rosters are stale."""
        return self._exact.is_out_of_reach and is_stale(self.best, self.sweeps)

    def _stage_is_owed(self) -> bool:
        """The first stage's bound is rough, so the next is made even after the last cycle."""
        is_second = self.bound.busy and 0 < self.bound.stages < EAGER_STAGES
        return is_second and self._bounder.next_stage_sweeps <= OWED_SWEEPS * self._lead_sweeps()

    def _exact_is_due(self) -> bool:
        if self._is_optimal() or self.bound.busy:
            return False
        if self._lead_sweeps() >= self._last_sweep():
            return self._exact_is_owed()
        return self._exact.is_due(self.best, self.bound, self.sweeps, self._other_seconds())

    def _exact_is_owed(self) -> bool:
        can_stall = self._method.follows_prices and self._limits.open_ended
        return can_stall and self._exact.is_owed(self._other_seconds())

    def _other_seconds(self) -> float:
        return self.seconds - self._exact.tree.seconds

    def _take(self, best: Best) -> None:
        if best.score < self.best.score:
            record(self._milestones, Milestone.of(self.seconds, best.found_at, best.score))
        self.best = best

    def _agreed(self, opinion: bool) -> bool:
        """Rank 0's, since only its clock counts."""
        vote = np.array([opinion], np.int64)
        self._world.broadcast(vote)
        return bool(vote[0])

    def _is_optimal(self) -> bool:
        return self.best.score <= self.bound.score

    def _lead_sweeps(self) -> int:
        return int(self._teams.sweeps[0])

    def _last_sweep(self) -> int:
        if self._is_optimal():
            return self.best.found_at
        return self._limits.last_sweep(self.best.found_at, self._method.patience)
