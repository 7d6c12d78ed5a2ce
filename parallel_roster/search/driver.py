"""Runs the teams in short legs, between which the caller may report, save or stop."""

import time
from collections.abc import Callable, Sequence
from dataclasses import replace

import numpy as np

from parallel_roster.mutators.board import make_board
from parallel_roster.mutators.tables import Tables
from parallel_roster.problem.instance import Instance
from parallel_roster.search.communicator import Communicator
from parallel_roster.search.layout import Layout
from parallel_roster.search.methods import TEAM_TYPES
from parallel_roster.search.settings import Settings
from parallel_roster.search.start import build_start
from parallel_roster.search.state import Best, Point, SearchState, TeamState, record
from parallel_roster.search.stopping import ENDLESS, Limits, Stop
from parallel_roster.search.team import Brief, Team

LEG_SECONDS = 0.05  # Open MPI 5 kills a job 0.25 s after its SIGTERM
STEP_SECONDS = 0.01  # in one compiled call
PACE_MEMORY_SECONDS = 1.0  # over which a team's speed is averaged
# The last cycle aims to end this share of the time limit, and a leg, early. It must not be cut.
TIME_MARGIN = 0.01

_COST, _FOUND_AT, _SWEEPS, _WAITING, _RANK = range(5)


def first_state(
    instance: Instance,
    tables: Tables,
    settings: Settings,
    layout: Layout,
    poll: Callable[[str], None],
) -> SearchState:
    """The state of a search that has built its start, and done nothing else."""
    began = time.monotonic()
    roster = build_start(instance, tables, settings.seed, poll)
    cost = int(make_board(tables, roster).cost[0])
    seconds = time.monotonic() - began
    best, history = Best(cost, 0, 0, roster), [Point(seconds, 0, cost)]
    return SearchState(settings, layout, seconds, 0, best, history, teams=[])


class Search:
    """One rank's part of the search. `advance` and `snapshot` are collective."""

    def __init__(self, tables: Tables, state: SearchState, limits: Limits, world: Communicator):
        self._state, self._limits, self._world = state, limits, world
        self._method = TEAM_TYPES[state.settings.method]
        self.best, self.sweeps, self._history = state.best, state.sweeps, list(state.history)

        numbers = state.layout.teams_of(world.rank, world.size)
        ranks = world.split(numbers[0] if numbers else state.layout.teams)
        teams = [
            self._method(
                Brief(tables, state.settings, state.layout.batch, n, ranks, self.best.roster)
            )
            for n in numbers
        ]
        if state.teams:
            for team in teams:
                team.load(_inherit(state.teams, team.number, state.layout.teams))
        self._pacers = [_Pacer(team) for team in teams]
        self._clock_zero = time.monotonic() - state.seconds

    @property
    def seconds(self) -> float:
        """Spent on the search, over all launches."""
        return time.monotonic() - self._clock_zero

    def reason_to_stop(self) -> Stop | None:
        # A slower team may yet reach 0 at an earlier sweep, and the roster must not hang on speed.
        caught_up = self._state.layout.teams == 1 or self.sweeps >= self.best.found_at
        if self.best.cost == 0 and caught_up:
            return Stop.OPTIMAL
        return self._limits.reached(self.seconds, self.sweeps, self._last_sweep())

    def advance(self) -> None:
        """Runs one leg, and brings `best` and `sweeps` up to date on every rank."""
        for pacer in self._pacers:
            seconds_left = self._limits.last_second * (1 - TIME_MARGIN) - self.seconds - LEG_SECONDS
            pacer.run(
                LEG_SECONDS / len(self._pacers),
                seconds_left / len(self._pacers),
                self._last_sweep(),
                self._limits.sweep_limit,
            )
        self._compare_teams()

    def snapshot(self) -> SearchState:
        """The state to resume from. Only rank 0's is whole."""
        mine = [(team.number, team.save()) for team in self._teams() if team.ranks.rank == 0]
        teams = dict(pair for pairs in self._world.collect(mine) for pair in pairs)
        return replace(
            self._state,
            seconds=self.seconds,
            sweeps=self.sweeps,
            best=self.best,
            history=list(self._history),
            teams=[teams[number] for number in sorted(teams)],
        )

    def _teams(self) -> list[Team]:
        return [pacer.team for pacer in self._pacers]

    def _last_sweep(self) -> int:
        if self.best.cost == 0:
            return self.best.found_at
        return self._limits.last_sweep(self.best.found_at, self._method.patience)

    def _compare_teams(self) -> None:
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
                record(self._history, Point(self.seconds, found_at, cost))
            self.best = Best(cost, found_at, number, roster)

        # A team that waits can do no more, and nor can one at the last sweep.
        resting = standings[:, _WAITING].astype(bool) | (
            standings[:, _SWEEPS] >= self._last_sweep()
        )
        if resting.all():
            for team in teams.values():
                if team.waiting:
                    team.restart(self.best.roster)


def _inherit(saved: Sequence[TeamState], number: int, teams: int) -> TeamState:
    """A team's state from a launch that may have had more teams, or fewer. No tally is lost."""
    state = dict(saved[number % len(saved)])
    for name, tally in state.items():
        if name.startswith("tally_"):
            state[name] = sum((team[name] for team in saved[number::teams]), np.zeros_like(tally))
    return state


class _Pacer:
    """Cuts a team's work into steps. Its first rank reads the clock and tells the others."""

    def __init__(self, team: Team) -> None:
        self.team = team
        self._seconds = self._sweeps = 0.0  # of recent steps, fading

    def run(self, seconds: float, seconds_left: float, last_sweep: int, sweep_limit: int) -> None:
        team, began = self.team, time.monotonic()
        order = np.zeros(2, np.int64)
        while not team.waiting and team.sweeps < last_sweep:
            now, sweeps = time.monotonic(), team.sweeps
            most, left = 1.0, float(ENDLESS)
            if self._sweeps > 0:
                speed = self._sweeps / self._seconds
                most = max(1, STEP_SECONDS * speed)
                left = max(1, min(left, (seconds_left - (now - began)) * speed))
            order[:] = (most if now - began < seconds else 0, left)
            team.ranks.broadcast(order)
            most, left = order.tolist()
            if most == 0:
                return
            team.advance(min(int(most), last_sweep - sweeps), min(int(left), sweep_limit - sweeps))
            self._measure(time.monotonic() - now, team.sweeps - sweeps)

    def _measure(self, seconds: float, sweeps: int) -> None:
        fading = PACE_MEMORY_SECONDS / (PACE_MEMORY_SECONDS + seconds)
        self._seconds = self._seconds * fading + seconds
        self._sweeps = self._sweeps * fading + sweeps
