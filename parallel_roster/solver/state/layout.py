"""How ranks form teams, and how many units a team evaluates in one round."""

from bisect import bisect_right
from typing import NamedTuple

from parallel_roster.problem.instance import Instance
from parallel_roster.solver.state.settings import Settings
from parallel_roster.solver.state.stopping import Limits

# Employees x days x shifts. Below this, a row takes about as long as sending it, and a run has
# sweeps to spare: ranks do more good as separate teams.
CELLS_WORTH_SHARING = 100_000
ROWS_PER_RANK = 8  # in a round; with fewer, its message and its slowest row are felt
STAFF_PER_BATCH = 5  # a batch of more than a fifth of the staff gets in its own way
# A group with more rows than this for each shift is *crowded*, and needs softer lines. That makes
# up for it as far as this factor.
ROWS_PER_SHIFT, MOST_CROWDING = 2, 8
# Ranks that are left over from full teams form one more, if they are this share of a full one.
# With fewer, one of its sweeps would outlast a leg, and all others would wait for it.
SMALLEST_TEAM = 0.25
MOST_RANKS_PER_CORE = 2
DESCENT_BATCH = 32
REPEATABLE_BATCH = 8  # with a sweep limit, where the default must not depend on the ranks


class Layout(NamedTuple):
    """How a run's work is cut up: employees that are planned at once, and number of teams."""

    batch: int
    teams: int

    def teams_of(self, rank: int, ranks: int) -> range:
        """The teams that a rank works for: several if ranks are few, none if it is the bound's."""
        if rank >= ranks:
            return range(0)
        if ranks <= self.teams:
            return range(rank, self.teams, ranks)
        team = bisect_right(self._edges(ranks), rank) - 1
        return range(team, min(team + 1, self.teams))

    def crew(self, ranks: int) -> range:
        """The ranks for the bound's ascent: those of no team, or else those of the first."""
        if ranks <= self.teams:
            return range(1)
        edges = self._edges(ranks)
        return range(edges[-1], ranks) or range(edges[1])

    def useful_ranks(self) -> int:
        """Beyond so many, more ranks only share the proof and the exact search."""
        return (self.teams + 1) * self.batch

    def _edges(self, ranks: int) -> list[int]:
        """Each team's first rank, and the end of the last. Neighbours share a host, so a team."""
        if ranks >= self.useful_ranks():
            ranks -= self.batch
        last = ranks - (self.teams - 1) * self.batch
        if SMALLEST_TEAM * self.batch <= last <= 2 * self.batch:
            return [team * self.batch for team in range(self.teams)] + [ranks]
        return [team * ranks // self.teams for team in range(self.teams + 1)]


def working_ranks(ranks: int, cores: int) -> int:
    """Those that a layout places. Where they far outnumber the cores, the others had best sleep."""
    return min(ranks, MOST_RANKS_PER_CORE * cores)


def largest_batch(instance: Instance) -> int:
    """Of rows. It is rounded up, so that a sweep has no last round of one or two."""
    employees = len(instance.employees)
    large = employees * instance.days * len(instance.shifts) >= CELLS_WORTH_SHARING
    crowded = MOST_CROWDING * ROWS_PER_SHIFT * len(instance.shifts)
    return min(-(-employees // STAFF_PER_BATCH), crowded) if large else 1


def choose_layout(instance: Instance, settings: Settings, limits: Limits, cores: int) -> Layout:
    """The batch and teams that the user asked for, or else ones that suit the cores."""
    if settings.method == "descent":
        return Layout(settings.batch or DESCENT_BATCH, settings.teams or 1)
    if settings.method == "genetic":
        return Layout(1, settings.teams or (cores if limits.sweeps is None else 1))
    largest = largest_batch(instance)
    if limits.sweeps is not None:
        return Layout(settings.batch or min(REPEATABLE_BATCH, largest), settings.teams or 1)
    # Beyond the ranks that one team can use, every full set is another team.
    full = settings.batch or largest
    teams = settings.teams or max(1, int(cores / full + 1 - SMALLEST_TEAM))
    ranks = min(max(1, cores // settings.teams if settings.teams else cores), largest)
    # A multiple of the ranks: with one row too many, a round would take twice as long.
    batch = 1 if ranks == 1 else ranks * min(ROWS_PER_RANK, largest // ranks)
    return Layout(settings.batch or batch, teams)
