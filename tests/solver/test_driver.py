from parallel_roster.solver import driver
from parallel_roster.solver.state.settings import Settings
from parallel_roster.solver.state.stopping import Limits
from tests.builders import ward
from tests.solver.runs import begin, solve

SETTINGS, LIMITS = Settings(teams=5), Limits(sweeps=80)


def test_a_leg_that_is_out_of_time_builds_no_more_teams_and_gives_no_more_a_turn(monkeypatch):
    whole = solve(ward(), SETTINGS, LIMITS)
    monkeypatch.setattr(driver, "LEG_SECONDS", 1e-3)
    clock = iter(range(10**9))
    monkeypatch.setattr(driver, "time", type("Clock", (), {"monotonic": lambda: next(clock)}))
    search = begin(ward(), SETTINGS, LIMITS)
    for _ in range(SETTINGS.teams):
        assert search.snapshot().teams == []
        search.advance()
    while not any(begun := [team["sweeps"] > 0 for team in search.snapshot().teams]):
        search.advance()
    assert sum(begun) == 1

    resumed = begin(ward(), SETTINGS, LIMITS, search.snapshot())
    resumed.advance()
    half_built = resumed.snapshot()
    assert [team["sweeps"] > 0 for team in half_built.teams] == begun
    assert (solve(ward(), SETTINGS, LIMITS, half_built).best.roster == whole.best.roster).all()
