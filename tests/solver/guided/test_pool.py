from collections import Counter

import numpy as np

from parallel_roster.problem.scores import Score
from parallel_roster.solver.guided.pool import PATIENCE, SIZE, Pool
from parallel_roster.solver.guided.portfolio import Portfolio
from parallel_roster.solver.state.search_state import Best
from parallel_roster.system.jit.chance import mix


def result(cost, shortfall=0):
    """A roster of one cell, which tells its cost."""
    return Best(Score(shortfall, cost), 0, 0, np.full((1, 1), cost, np.int16))


def pool_of(*costs):
    pool = Pool(employees=1, days=1)
    for cost in costs:
        pool.learn(result(cost), best_of_all=result(1))
    return pool


def members(pool):
    return {int(cost) for key in range(50) for cost in pool.parents(key).flat}


def test_a_pool_gives_parents_once_it_is_full_of_different_rosters():
    assert pool_of(*[9] * SIZE).parents(0) is None
    pool = pool_of(50, 40, 90, 30, 20, 95)
    assert members(pool) == {20, 30, 40, 50}
    assert all(len(set(pool.parents(key).flat)) == 2 for key in range(50))


def test_a_pool_prefers_any_cost_to_a_shortfall():
    pool = pool_of(50, 40, 30, 20)
    assert not pool.learn(result(1, shortfall=1), result(1))
    assert members(pool) == {20, 30, 40, 50}


def test_a_pool_that_is_stuck_takes_the_best_of_all_teams_and_later_starts_again():
    costs = [50, 40, 30, 20, *[99] * PATIENCE]
    assert 1 not in members(pool_of(*costs[:-1]))
    assert 1 in members(pool_of(*costs))
    assert pool_of(*costs, *[99] * 2 * PATIENCE).parents(0) is None


def test_a_portfolio_favours_what_succeeds_and_gives_nothing_up():
    portfolio, chosen = Portfolio(recipes=4), Counter()
    for cycle in range(400):
        portfolio.choose(mix(0, cycle))
        portfolio.learn(succeeded=portfolio.chosen == 2)
        chosen[portfolio.chosen] += cycle >= 200
    assert chosen[2] > 150
    assert min(chosen.values()) > 0


def test_a_near_copy_takes_only_the_place_of_its_like():
    pool, rosters = (
        Pool(1, 10, spacing=0.3),
        np.arange(4, dtype=np.int16).repeat(10).reshape(4, 1, 10),
    )
    for cost, roster in zip((10, 20, 30, 40), rosters, strict=True):
        pool.learn(*[result(cost)._replace(roster=roster)] * 2)
    near = rosters[0].copy()
    near[0, 0] = 7
    for cost in (15, 5):
        pool.learn(*[result(cost)._replace(roster=near)] * 2)
        assert sorted(pool.arrays()["pool_scores"][:, 1]) == [min(cost, 10), 20, 30, 40]
