"""One rank's teams: it builds them, gives each its time, and compares them with all the others."""

from collections.abc import Sequence

import numpy as np

from parallel_roster.parallel.communicator import Communicator
from parallel_roster.problem.scores import Score
from parallel_roster.solver.encoding import Encoding
from parallel_roster.solver.methods import TEAM_TYPES
from parallel_roster.solver.pacer import Pacer
from parallel_roster.solver.state.layout import working_ranks
from parallel_roster.solver.state.search_state import Best, SearchState, TeamState
from parallel_roster.solver.state.stopping import ENDLESS
from parallel_roster.solver.team import Brief, News, Team

_SHORTFALL, _COST, _FOUND_AT, _RUNG, _SWEEPS, _WAITING, _RANK = range(7)


class Teams:
    """A rank works for one team, or for several if ranks are few, or for none if it is the bound's.

    `build`, `compare` and `save` are collective.
    """

    def __init__(
        self, encoding: Encoding, state: SearchState, world: Communicator, is_repeatable: bool
    ) -> None:
        # Where sweeps are slow enough to share, and teams need not keep in step.
        self.first_hurries = state.layout.batch > 1 and state.layout.teams > 1 and not is_repeatable
        self._encoding, self._state, self._world = encoding, state, world
        self.numbers = state.layout.teams_of(world.rank, working_ranks(world.size, world.cores))
        self._ranks = world.split(self.numbers[0] if self.numbers else state.layout.teams)
        self.are_built = False
        self._pacers: list[Pacer] = []
        self._turn = 0  # the pacer that goes next
        self._finds: dict[int, Best] = {}  # from cycles that have ended since the last comparison
        # Of all teams, at the last comparison:
        self.sweeps = np.full(state.layout.teams, state.sweeps)
        self.waiting = np.zeros(state.layout.teams, np.bool_)

    def build(self, seconds: float) -> None:
        """As many as it can in about so long, since hundreds on one rank take seconds."""
        state, clock = self._state, self._world.profile.now
        end, layout = clock() + seconds, state.layout
        for number in self.numbers[len(self._pacers) :]:
            brief = Brief(
                self._encoding, state.settings, layout.batch, number, self._ranks, state.best
            )._replace(hurries_to_prices=self.first_hurries and number == 0)
            team = TEAM_TYPES[state.settings.method](brief)
            if state.teams:
                team.load(_inherit(state.teams, number, layout.teams))
            self._pacers.append(Pacer(team))
            if clock() >= end:
                break
        lacking = np.array([len(self.numbers) - len(self._pacers)])
        self._world.maximum(lacking)
        self.are_built = not lacking[0]

    def run(
        self,
        seconds: float,
        seconds_left: float,
        sweep_limits: tuple[int, int],
        news: News | None,
    ) -> None:
        """Shares the time among them, as `Pacer.run` takes it.

        Given the `news` to begin it with, a team goes straight on to its next cycle.
        """
        end, count = self._world.profile.now() + seconds, len(self._pacers)
        restart = news and (lambda team: self._restart(team, news))
        for _ in range(count):
            pacer, self._turn = self._pacers[self._turn], (self._turn + 1) % count
            pacer.run(seconds / count, seconds_left / count, *sweep_limits, restart)
            if self._world.profile.now() >= end:  # with many teams, a sweep of each is too long
                break

    def restart(self, news: News) -> None:
        """Lets those that wait begin their next cycle."""
        for pacer in self._pacers:
            if pacer.team.waiting:
                self._restart(pacer.team, news)

    def _restart(self, team: Team, news: News) -> None:
        found = self._best_of(team)
        if found[:3] < news.best[:3]:
            self._finds[team.number] = found._replace(roster=found.roster.copy())
        team.restart(news)

    def _best_of(self, team: Team) -> Best:
        own = team.found
        return min(self._finds.get(team.number, own), own, key=lambda best: best[:3])

    def compare(self, best: Best) -> Best:
        """Returns the best roster of all, which may be the one given."""
        standings, bests = np.full((len(self.sweeps), _RANK + 1), -ENDLESS), {}
        for team in (pacer.team for pacer in self._pacers):
            own = bests[team.number] = self._best_of(team)
            progress = team.sweeps, team.waiting, self._world.rank
            standings[team.number] = (*own.score, own.found_at, own.rung, *progress)
        self._finds.clear()
        self._world.maximum(standings)
        self.sweeps, self.waiting = standings[:, _SWEEPS], standings[:, _WAITING].astype(np.bool_)
        rows = enumerate(standings.tolist())
        leader = min((Score(row[_SHORTFALL], row[_COST]), row[_FOUND_AT], n) for n, row in rows)
        if leader >= best[:3]:
            return best
        roster = bests.get(leader[-1], best).roster.copy()
        self._world.broadcast(roster, root=int(standings[leader[-1], _RANK]))
        return Best(*leader, roster, int(standings[leader[-1], _RUNG]))

    def save(self) -> list[TeamState]:
        """Those of all ranks, on rank 0."""
        mine = [(pacer.team.number, pacer.team.save()) for pacer in self._pacers]
        parts = self._world.collect(mine if self._ranks.rank == 0 else [])
        teams = dict(pair for pairs in parts for pair in pairs)
        return [teams[number] for number in sorted(teams)]


def _inherit(saved: Sequence[TeamState], number: int, teams: int) -> TeamState:
    """A team's state from a launch that may have had more teams, or fewer. No tally is lost."""
    state = dict(saved[number % len(saved)])
    for name, tally in state.items():
        if name.startswith("tally_"):
            state[name] = sum((team[name] for team in saved[number::teams]), np.zeros_like(tally))
    return state
