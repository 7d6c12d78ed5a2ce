from collections import Counter

import numpy as np
from hypothesis import given, strategies

from parallel_roster.solver.state.layout import Layout, choose_layout, working_ranks
from parallel_roster.solver.state.settings import Settings
from parallel_roster.solver.state.stopping import Limits
from tests.builders import planted_instance, ward

counts = strategies.integers(1, 40)
LARGE, _ = planted_instance(0, 150, 100, [480] * 7, requests=False)


@given(counts, counts, strategies.integers(1, 300))
def test_every_team_has_ranks_and_every_rank_a_team_or_the_bound(batch, teams, ranks):
    layout = Layout(batch, teams)
    own, crew = [layout.teams_of(rank, ranks) for rank in range(ranks)], layout.crew(ranks)
    assert {team for numbers in own for team in numbers} == {*range(teams)}
    spare = [rank for rank in range(ranks) if not own[rank]]
    assert [*crew] == (spare or [rank for rank in range(ranks) if 0 in own[rank]])


def team_sizes(instance, cores):
    layout = choose_layout(instance, Settings(), Limits(), cores)
    sizes = Counter(team for rank in range(cores) for team in layout.teams_of(rank, cores))
    return layout.batch, [*sizes.values()]


def test_ranks_share_a_large_instance_and_split_up_on_a_small_one():
    assert team_sizes(LARGE, 2) == (16, [2])
    assert team_sizes(LARGE, 32) == (30, [32])
    assert team_sizes(LARGE, 48) == (30, [30, 18])
    assert team_sizes(LARGE, 64) == (30, [30, 34])
    assert team_sizes(ward(), 32) == (1, [1] * 32)


def test_by_default_every_rank_is_in_a_team_that_has_work_for_it():
    for cores in range(1, 257):
        batch, sizes = team_sizes(LARGE, cores)
        assert sum(sizes) == cores
        assert max(sizes) < 1.25 * batch or cores == 1
        assert cores < batch or min(sizes) >= batch / 4
        assert batch % sizes[0] == 0 or sizes[0] > batch


def test_more_cores_never_give_a_rank_more_rows_in_a_sweep():
    rows = []
    for cores in 2 ** np.arange(9):
        layout = choose_layout(LARGE, Settings(), Limits(), int(cores))
        ranks = sum(0 in layout.teams_of(rank, cores) for rank in range(cores))
        rounds = np.bincount(np.arange(150) // layout.batch)
        rows.append(np.ceil(rounds / ranks).sum())
    assert rows == sorted(rows, reverse=True)


@given(counts)
def test_with_a_sweep_limit_the_ranks_do_not_matter(cores):
    assert choose_layout(LARGE, Settings(), Limits(sweeps=9), cores) == Layout(batch=8, teams=1)


def test_ranks_far_beyond_the_cores_get_no_team():
    layout, ranks = choose_layout(LARGE, Settings(), Limits(), cores=2), working_ranks(32, cores=2)
    assert [rank for rank in range(32) if layout.teams_of(rank, ranks)] == [0, 1, 2, 3]
    assert layout.crew(ranks) == range(4)
