"""What a team does within one cycle, and what it keeps of it."""

import numpy as np
import pytest

from parallel_roster.parallel.communicator import Solo
from parallel_roster.solver.driver import first_state
from parallel_roster.solver.encoding import encode
from parallel_roster.solver.guided.blend import LEAST_SHARE
from parallel_roster.solver.guided.shares import load_shares, saved_shares
from parallel_roster.solver.state.layout import Layout
from parallel_roster.solver.state.proof import DENOMINATOR, Duals
from parallel_roster.solver.state.settings import Settings
from parallel_roster.solver.team import News
from parallel_roster.solver.teams import Teams
from tests.builders import ward
from tests.solver.encodings import engine_on
from tests.solver.guided.test_blend import problem


@pytest.mark.parametrize(("stages", "restores"), [(1, False), (2, True)])
def test_settling_begins_from_the_bounds_prices_unless_they_are_rough(
    monkeypatch, stages, restores
):
    instance, roster, encoding = problem("contracts", 0, 35)
    team, engine = engine_on(instance, encoding, roster)
    team.advance(10**6, 10**6)
    line = np.full(encoding.line_table.under.shape, DENOMINATOR // 2)
    caps = np.zeros((len(instance.employees), len(instance.shifts)), np.int64)
    team.restart(News(team.found, Duals(line, caps), stages=stages))
    prices, run, are_adopted = engine.bench.prices.line, engine.run, []
    adopted = prices.copy()

    def watched(schedule):
        if schedule["weight"][0] == 0:
            are_adopted.append(np.array_equal(prices, adopted))
        run(schedule)

    monkeypatch.setattr(engine, "run", watched)
    while not team.waiting:
        team.advance(1, 10**6)
    assert are_adopted[0] == restores
    assert are_adopted[1:] == [False] * (len(are_adopted) - 1) != []


@pytest.mark.parametrize(
    ("layout", "is_repeatable", "openings"),
    [
        (Layout(batch=2, teams=2), False, [1, 24]),
        (Layout(batch=2, teams=2), True, [24, 24]),
        (Layout(batch=2, teams=1), False, [24]),
        (Layout(batch=1, teams=2), False, [24, 24]),
    ],
)
def test_the_first_of_several_large_teams_goes_straight_to_the_prices(
    layout, is_repeatable, openings
):
    encoding = encode(ward())
    state = first_state(ward(), encoding, Settings(), layout, Solo(), lambda _: None)
    teams = Teams(encoding, state, Solo(), is_repeatable)
    teams.build(seconds=1000)
    teams.run(1000, 10**6, (10**6, 10**6), news=None)
    teams.compare(state.best)
    assert teams.waiting.all()
    assert teams.sweeps.tolist() == openings


def test_only_the_shares_that_have_not_faded_are_saved_and_all_come_back():
    share = np.full((3, 4, 32), LEAST_SHARE, np.float32)
    share[0, 1, 5], share[2, 3, 31], share[2, 0, 0] = 0.25, 1, 1e-9
    state = saved_shares(share, np.arange(3), Solo())
    assert len(state["blend_share"]) == 3
    load_shares(loaded := np.zeros_like(share[1:]), np.array([1, 2]), state)
    assert np.array_equal(loaded, share[1:])
