from itertools import count

import pytest

from parallel_roster.formats.instances.reading import read_instance
from parallel_roster.parallel.communicator import Solo
from parallel_roster.parallel.profile import Profile
from parallel_roster.solver.driver import Search
from parallel_roster.solver.guided.team import Guided
from parallel_roster.solver.pacer import LEG_SECONDS
from parallel_roster.solver.proof import stages
from parallel_roster.solver.proof.exact import model, root
from parallel_roster.solver.proof.exact import search as exact_search
from parallel_roster.solver.state.settings import Settings
from parallel_roster.solver.state.stopping import Limits
from parallel_roster.solver.state.tree import Phase
from tests.builders import rough_problem, ward
from tests.commands import ENDLESS
from tests.solver.runs import begin, on_ranks, solve

SETTINGS, LIMITS = Settings(teams=5), Limits(sweeps=80)


def with_a_racing_clock():
    """Each look at it takes more than a leg."""
    world = Solo()
    world.profile = Profile(count(step=1.1 * LEG_SECONDS).__next__)
    return world


def test_a_leg_that_is_out_of_time_builds_no_more_teams_and_gives_no_more_a_turn():
    whole = solve(ward(), SETTINGS, LIMITS)
    search = begin(ward(), SETTINGS, LIMITS, world=with_a_racing_clock())
    for _ in range(SETTINGS.teams):
        assert search.snapshot().teams == []
        search.advance()
    while not any(begun := [team["sweeps"] > 0 for team in search.snapshot().teams]):
        search.advance()
    assert sum(begun) == 1

    resumed = begin(ward(), SETTINGS, LIMITS, search.snapshot(), with_a_racing_clock())
    resumed.advance()
    half_built = resumed.snapshot()
    assert [team["sweeps"] > 0 for team in half_built.teams] == begun
    assert (solve(ward(), SETTINGS, LIMITS, half_built).best.roster == whole.best.roster).all()


def run_until(is_enough, limits, ranks, settings=None, instance=None):
    """Each rank's search once `is_enough` on rank 0."""
    instance = instance or read_instance(ENDLESS)

    def job(world):
        search = begin(instance, settings or Settings(), limits, world=world)
        while not world.share(is_enough(search)):
            assert search.seconds < 30
            assert not search.reason_to_stop()
            search.advance()
        return search, search.snapshot()

    return on_ranks(ranks, job)[0]


@pytest.mark.parametrize(
    ("limits", "waits"), [(Limits(seconds=1e4), False), (Limits(1e4, 10**6), True)]
)
def test_a_team_waits_for_a_slow_one_only_under_a_sweep_limit(monkeypatch, limits, waits):
    advance = Guided.advance

    def slowed(team, most, left):
        for _ in range(most * 20_000 * (team.number == 2)):
            pass
        advance(team, most, left)

    monkeypatch.setattr(Guided, "advance", slowed)
    _, state = run_until(lambda search: search.sweeps >= 100, limits, 3, Settings(teams=3))
    fastest = max(team["sweeps"] for team in state.teams)
    assert (fastest <= state.teams[2]["cycle"][1]) == waits


def test_the_first_prices_get_a_cycle_before_their_proof():
    _, state = run_until(lambda search: search.bound.value is not None, Limits(seconds=1e4), 1)
    assert (state.bound.stages, state.bound.begun_at, state.sweeps) == (1, 24, 72)


def test_a_stop_between_the_first_prices_and_their_proof_loses_neither():
    instance, limits = read_instance(ENDLESS), Limits(seconds=1e4)
    search = begin(instance, Settings(), limits)
    while search.sweeps <= 24:
        search.advance()
    stopped = search.snapshot()
    assert stopped.bound.value is None
    resumed = begin(instance, Settings(), limits, stopped)
    for each in (search, resumed):
        while each.bound.value is None:
            each.advance()
    assert resumed.bound.exact == search.bound.exact > 0


def test_with_a_time_limit_prices_go_on_where_there_is_no_exact_search(monkeypatch):
    monkeypatch.setattr(model, "MOST_ARCS", 0)
    monkeypatch.setattr(stages, "MOST_STAGES", 2)
    _, state = run_until(lambda search: search.bound.stages == 4, Limits(seconds=1e4), 1)
    assert state.bound.tree.phase is Phase.OUT_OF_REACH
    assert state.bound.converged


def test_one_rank_makes_the_exact_root_while_the_others_search(monkeypatch):
    monkeypatch.setattr(exact_search, "ROOT_ROUND_WORK", 20_000)
    monkeypatch.setattr(Search, "_stage_is_due", lambda _: False)
    monkeypatch.setattr(root, "FOLDED_ARCS", 0)  # so that it has to branch
    instance, _ = rough_problem(11, 8, 14, [480, 600])
    makers, make, seen = [], exact_search.RootMaker, []
    monkeypatch.setattr(exact_search, "RootMaker", lambda *a: makers.append(a) or make(*a))

    def has_branched(search):
        seen.append((search.bound.tree.phase, search._teams.sweeps.tolist()))
        return search.bound.tree.solved > 0

    _, state = run_until(has_branched, Limits(seconds=1e4), 3, instance=instance)
    assert len(makers) == len({score for _, score in makers})
    first, *_, last = (sweeps for phase, sweeps in seen if phase is Phase.ROOT)
    assert last[1] > first[1]
    assert state.bound.tree.phase is not Phase.ROOT
