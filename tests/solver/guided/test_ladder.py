"""The search finds the stiffness that suits the instance."""

import json

import pytest

from parallel_roster.solver.guided.ladder import FACTORS, SHORTEST_TRIAL, Ladder
from parallel_roster.solver.state.settings import Settings
from parallel_roster.solver.state.stopping import Limits
from tests.cases import CASES
from tests.general import instance_of
from tests.solver.runs import solve


def rungs(ladder, cycles, home=0, gap=1.0, sweeps=SHORTEST_TRIAL):
    found = []
    for _ in range(cycles):
        ladder.go_home(home)
        ladder.try_if_due(sweeps, gap)
        found.append(ladder.rung)
    return found


def test_one_team_tries_each_rung_in_turn_and_then_ever_more_seldom():
    found = rungs(Ladder(0), 200)
    assert found[:12] == [0, -1, 0, -2, 0, 1, 0, -3, 0, 0, 0, -1]
    assert sum(map(bool, found[100:])) <= 4


def test_several_teams_try_all_rungs_at_once():
    assert {rungs(Ladder(team), 1)[0] for team in range(5)} == FACTORS.keys()


def test_short_cycles_and_a_small_gap_are_spared():
    assert not any(rungs(Ladder(1), 20, sweeps=SHORTEST_TRIAL - 1))
    assert sum(map(bool, rungs(Ladder(0), 20, gap=0.05))) == 2


def test_a_new_home_has_its_neighbours_tried_soon():
    ladder = Ladder(0)
    rungs(ladder, 200)
    assert -3 in rungs(ladder, 2, home=-2)


@pytest.mark.slow
def test_a_ward_whose_weights_mislead_is_solved_on_a_softer_rung():
    instance = instance_of(json.loads((CASES / "blocks-of-four.json").read_text()))
    best = solve(instance, Settings(), Limits(sweeps=30_000)).best
    assert best.cost == 0
    assert best.rung < 0
