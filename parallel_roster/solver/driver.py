"""Runs the teams, the bound and the exact search in legs, between which the caller may stop."""

import time
from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import partial

import numpy as np

from parallel_roster.parallel.communicator import Communicator, on_rank_zero
from parallel_roster.problem.instance import Instance
from parallel_roster.solver.bound_alone import TimedSearch
from parallel_roster.solver.encoding import Encoding
from parallel_roster.solver.methods import TEAM_TYPES
from parallel_roster.solver.pacer import LEG_SECONDS, Pacer
from parallel_roster.solver.proof.stages import GROWTH
from parallel_roster.solver.start.builder import build_start
from parallel_roster.solver.state.layout import Layout, largest_batch
from parallel_roster.solver.state.search_state import (
    Best,
    Milestone,
    SearchState,
    TeamState,
    record,
)
from parallel_roster.solver.state.settings import Settings
from parallel_roster.solver.state.stopping import ENDLESS, Limits, Stop
from parallel_roster.solver.team import Brief, Team

# The last cycle aims to end this share of the time limit, and a leg, early. It must not be cut.
TIME_MARGIN = 0.01
BOUND_SHARE = 0.1  # of the time, for a method that has no use for the bound's prices
# For one that has, the first stages come at once, and each later one waits until the search has
# made this many times its sweeps. The exact search's work counts, or it would hold up the prices.
EAGER_STAGES = 2
SWEEPS_PER_STAGE_SWEEP = 4

_COST, _FOUND_AT, _SWEEPS, _WAITING, _RANK = range(5)


def first_state(
    instance: Instance,
    encoding: Encoding,
    settings: Settings,
    layout: Layout,
    world: Communicator,
    poll: Callable[[str], None],
) -> SearchState:
    """The state of a search that has built its start, and done nothing else."""
    began = time.monotonic()
    build = partial(build_start, instance, encoding, settings, poll=poll)
    # Rows that are built at once get in each other's way, which only matters to a method that
    # keeps its start. The others melt it.
    if settings.method != "descent" and layout.batch > 1:
        roster = build(world, min(layout.batch, largest_batch(instance)))
    else:
        alone = world.split(world.rank)
        roster = on_rank_zero(world, lambda: build(alone))
    cost = int(encoding.board_with(roster).cost[0])
    seconds = time.monotonic() - began
    best, milestones = Best(cost, 0, 0, roster), [Milestone(seconds, 0, cost)]
    return SearchState(settings, layout, seconds, 0, best, milestones, teams=[])


class Search(TimedSearch):
    """The search for rosters, with the bound and the exact search between its cycles."""

    def __init__(
        self,
        instance: Instance,
        encoding: Encoding,
        state: SearchState,
        limits: Limits,
        world: Communicator,
    ) -> None:
        super().__init__(instance, encoding, state, limits, world)
        self._method = TEAM_TYPES[state.settings.method]
        self.sweeps, self._milestones = state.sweeps, list(state.milestones)

        self._encoding, self._numbers = encoding, state.layout.teams_of(world.rank, world.size)
        self._ranks = world.split(self._numbers[0] if self._numbers else state.layout.teams)
        self._pacers: list[Pacer] = []
        self._are_teams_built = False
        self._turn = 0  # the pacer that goes next

    def reason_to_stop(self) -> Stop | None:
        """Why to end now, if the best roster is proven optimal or a limit is reached."""
        # A slower team may yet be as good at an earlier sweep; the roster must not hang on speed.
        caught_up = self._state.layout.teams == 1 or self.sweeps >= self.best.found_at
        if self._is_optimal() and caught_up:
            return Stop.OPTIMAL
        last_sweep = ENDLESS if self._exact_is_owed() else self._last_sweep()
        return self._limits.reached(self.seconds, self.sweeps, last_sweep)

    def advance(self) -> None:
        """Runs one leg, and brings `best`, `bound` and `sweeps` up to date on every rank."""
        before = self.best.cost, self.bound.stages, self.bound.busy
        if not self._are_teams_built:
            self._build_teams()
        elif not self._method.follows_prices:
            self._share_time_with_bound()
        elif self.bound.busy:
            self._bounder.advance(LEG_SECONDS, self.seconds)
        elif self._exact.tree.busy:
            self._advance_exact()
        elif self._advance_teams():
            self._between_cycles()
        if before != (self.best.cost, self.bound.stages, self.bound.busy):
            self._meet()

    def _build_teams(self) -> None:
        """A leg's worth of them, since hundreds on one rank take seconds."""
        state, end = self._state, time.monotonic() + LEG_SECONDS
        for number in self._numbers[len(self._pacers) :]:
            with self._world.profile.working_for(number):
                batch, start = state.layout.batch, state.best
                team = self._method(
                    Brief(self._encoding, state.settings, batch, number, self._ranks, start)
                )
                if state.teams:
                    team.load(_inherit(state.teams, number, state.layout.teams))
            self._pacers.append(Pacer(team))
            if time.monotonic() >= end:
                break
        lacking = np.array([len(self._numbers) - len(self._pacers)])
        self._world.maximum(lacking)
        self._are_teams_built = not lacking[0]

    def _meet(self) -> None:
        if trace := self._world.profile.trace:
            trace.meet(self.seconds, self.best.cost, self.bound.stages)

    def _share_time_with_bound(self) -> None:
        if self.bound.converged or not self._agreed(
            self.bound.seconds < BOUND_SHARE * self.seconds
        ):
            self._advance_teams()
            return
        if not self.bound.busy:
            self._bounder.begin_stage(self.sweeps)
        self._bounder.advance(LEG_SECONDS, self.seconds)

    def _between_cycles(self) -> None:
        """The teams rest meanwhile, so that what they get from the others never hangs on speed."""
        self._meet()
        if self._stage_is_due():
            self._bounder.begin_stage(self.sweeps)
            return
        if self._exact_is_due():
            self._exact.begin_round(self.best)
            return
        for team in self._teams():
            if team.waiting:
                with self._world.profile.working_for(team.number):
                    team.restart(self.best, self.bound.proof)

    def _stage_is_due(self) -> bool:
        bound = self.bound
        if bound.converged or self.sweeps == bound.begun_at:
            return False
        if bound.stages >= EAGER_STAGES and (
            self.sweeps + self._exact.sweeps_worth
            < SWEEPS_PER_STAGE_SWEEP * self._bounder.next_stage_sweeps
        ):
            return False
        # A stage pays only if it leaves the teams as much time as it takes.
        return self._agreed(self._limits.last_second - self.seconds > 2 * GROWTH * bound.seconds)

    def _exact_is_due(self) -> bool:
        if self._is_optimal():
            return False
        has_stalled = self.sweeps >= self._last_sweep()
        is_due = self._exact.is_due(self.best, self.bound, self.sweeps, self._other_seconds())
        return self._agreed(self._exact_is_owed() if has_stalled else is_due)

    def _exact_is_owed(self) -> bool:
        can_stall = self._method.follows_prices and self._limits.open_ended
        return can_stall and self._exact.is_owed(self._other_seconds())

    def _other_seconds(self) -> float:
        return self.seconds - self._exact.tree.seconds

    def _advance_exact(self) -> None:
        before, self.best = self.best, self._exact.advance(self.best, self.sweeps, self.seconds)
        if self.best.cost < before.cost:
            record(self._milestones, Milestone(self.seconds, self.sweeps, self.best.cost))

    def _agreed(self, opinion: bool) -> bool:
        """Rank 0's, since only its clock counts."""
        vote = np.array([opinion], np.int64)
        self._world.broadcast(vote)
        return bool(vote[0])

    def _is_optimal(self) -> bool:
        return self.best.cost <= (self.bound.value or 0)

    def _advance_teams(self) -> bool:
        """Returns whether all have come to rest."""
        end = time.monotonic() + LEG_SECONDS
        self._bounder.work_ahead(LEG_SECONDS)
        for _ in self._pacers:
            pacer, self._turn = self._pacers[self._turn], (self._turn + 1) % len(self._pacers)
            seconds_left = self._limits.last_second * (1 - TIME_MARGIN) - self.seconds - LEG_SECONDS
            pacer.run(
                LEG_SECONDS / len(self._pacers),
                seconds_left / len(self._pacers),
                self._last_sweep(),
                self._limits.sweep_limit,
            )
            if time.monotonic() >= end:  # with many teams on a rank, a sweep of each is too long
                break
        return self._compare_teams()

    def snapshot(self) -> SearchState:
        """The state to resume from. Only rank 0's is whole."""
        self._meet()
        if not self._are_teams_built:
            return replace(self._state, seconds=self.seconds)
        mine = [(team.number, team.save()) for team in self._teams() if team.ranks.rank == 0]
        teams = dict(pair for pairs in self._world.collect(mine) for pair in pairs)
        return replace(
            self._state,
            seconds=self.seconds,
            sweeps=self.sweeps,
            best=self.best,
            milestones=list(self._milestones),
            teams=[teams[number] for number in sorted(teams)],
            bound=self._exact.joined(self._bounder.snapshot()),
        )

    def _teams(self) -> list[Team]:
        return [pacer.team for pacer in self._pacers]

    def _last_sweep(self) -> int:
        if self._is_optimal():
            return self.best.found_at
        return self._limits.last_sweep(self.best.found_at, self._method.patience)

    def _compare_teams(self) -> bool:
        teams = {team.number: team for team in self._teams()}
        standings = np.zeros((self._state.layout.teams, 5), np.int64)
        for number, team in teams.items():
            standings[number] = (*team.best.record, team.sweeps, team.waiting, self._world.rank)
        self._world.maximum(standings)
        self.sweeps = int(standings[:, _SWEEPS].min())

        leader = min((row[_COST], row[_FOUND_AT], n) for n, row in enumerate(standings.tolist()))
        if leader < self.best[:3]:
            cost, found_at, number = leader
            roster = (teams[number].best.cells if number in teams else self.best.roster).copy()
            self._world.broadcast(roster, root=int(standings[number, _RANK]))
            if cost < self.best.cost:
                record(self._milestones, Milestone(self.seconds, found_at, cost))
            self.best = Best(cost, found_at, number, roster)

        # A team that waits can do no more, and nor can one at the last sweep.
        resting = standings[:, _WAITING].astype(bool) | (
            standings[:, _SWEEPS] >= self._last_sweep()
        )
        return bool(resting.all())


def _inherit(saved: Sequence[TeamState], number: int, teams: int) -> TeamState:
    """A team's state from a launch that may have had more teams, or fewer. No tally is lost."""
    state = dict(saved[number % len(saved)])
    for name, tally in state.items():
        if name.startswith("tally_"):
            state[name] = sum((team[name] for team in saved[number::teams]), np.zeros_like(tally))
    return state
