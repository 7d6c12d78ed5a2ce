"""How ranks form teams, and how many units a team evaluates in one round."""

from typing import NamedTuple

from parallel_roster.problem.instance import Instance
from parallel_roster.solver.state.settings import Settings
from parallel_roster.solver.state.stopping import Limits

# Employees x days x shifts. Below this, a row takes about as long as sending it, and a run has
# sweeps to spare: ranks do more good as separate teams.
CELLS_WORTH_SHARING = 100_000
ROWS_PER_RANK = 2  # in a round; fewer make its fixed cost felt, and more see a stale roster
STAFF_PER_BATCH = 4  # a batch of more than a quarter of the staff gets in its own way
LEAST_CORES_TO_SPARE = 8  # of fewer, the bound would take more than it gives back
DESCENT_BATCH = 32
REPEATABLE_BATCH = 8  # with a sweep limit, where the default must not depend on the ranks


class Layout(NamedTuple):
    """How a run's work is cut up: employees that are planned at once, and number of teams."""

    batch: int
    teams: int

    def teams_of(self, rank: int, ranks: int) -> range:
        """The teams that a rank works for: several if ranks are few, none if they are too many."""
        if ranks <= self.teams:
            return range(rank, self.teams, ranks)
        # Neighbouring ranks share a host, so they share a team. It has work for `batch` of them.
        team = rank * self.teams // min(ranks, self.teams * self.batch)
        return range(team, team + 1) if team < self.teams else range(0)

    def ascent_ranks(self, batch: int, ranks: int) -> range:
        """The ranks for the bound's ascent, with its `batch`: spare ones if there are enough."""
        spare = self.teams * self.batch
        return range(spare, spare + batch) if spare + batch <= ranks else range(min(batch, ranks))


def largest_batch(instance: Instance) -> int:
    """Of rows. It is rounded up, so that a sweep has no last round of one or two."""
    employees = len(instance.employees)
    large = employees * instance.days * len(instance.shifts) >= CELLS_WORTH_SHARING
    return -(-employees // STAFF_PER_BATCH) if large else 1


def choose_layout(instance: Instance, settings: Settings, limits: Limits, cores: int) -> Layout:
    """The batch and teams that the user asked for, or else ones that suit the cores."""
    if settings.method == "descent":
        return Layout(settings.batch or DESCENT_BATCH, settings.teams or 1)
    if settings.method == "genetic":
        return Layout(1, settings.teams or (cores if limits.sweeps is None else 1))
    largest = largest_batch(instance)
    if limits.sweeps is not None:
        return Layout(settings.batch or min(REPEATABLE_BATCH, largest), settings.teams or 1)
    if settings.teams is None:
        # Beyond the ranks that one team can use, every full set is another team. One set is kept
        # for the bound, which then no longer holds up the cycles.
        batch = settings.batch or largest
        if cores >= max(2 * batch, LEAST_CORES_TO_SPARE):
            return Layout(batch, cores // batch - 1)
    teams = settings.teams or max(1, cores // (settings.batch or largest))
    # Those of the smallest team: with one row too many, its rounds would take twice as long.
    ranks = min(max(1, cores // teams), largest)
    batch = 1 if ranks == 1 else ranks * min(ROWS_PER_RANK, largest // ranks)
    return Layout(settings.batch or batch, teams)
