from collections import Counter

import numpy as np
from hypothesis import given, strategies

from parallel_roster.solver.state.layout import Layout, choose_layout
from parallel_roster.solver.state.settings import Settings
from parallel_roster.solver.state.stopping import Limits
from tests.builders import planted_instance, ward

counts = strategies.integers(1, 40)
LARGE, _ = planted_instance(0, 150, 100, [480] * 7, requests=False)


@given(counts, counts, counts)
def test_every_team_has_ranks_and_no_more_than_its_batch(batch, teams, ranks):
    layout = Layout(batch, teams)
    sizes = Counter(team for rank in range(ranks) for team in layout.teams_of(rank, ranks))
    assert sorted(sizes) == list(range(teams))
    assert max(sizes.values()) <= batch


def test_ranks_share_a_large_instance_and_split_up_on_a_small_one():
    assert choose_layout(LARGE, Settings(), Limits(), cores=32) == Layout(batch=32, teams=1)
    assert choose_layout(ward(), Settings(), Limits(), cores=32) == Layout(batch=1, teams=31)
    assert choose_layout(ward(), Settings(), Limits(), cores=2) == Layout(batch=1, teams=2)


def test_ranks_beyond_the_useful_batch_go_to_the_bound_and_then_to_more_teams():
    layouts = [choose_layout(LARGE, Settings(), Limits(), cores) for cores in (64, 76, 256)]
    assert layouts == [Layout(38, 1), Layout(38, 1), Layout(38, 5)]
    assert layouts[0].ascent_ranks(38, 64) == range(38)
    assert layouts[2].ascent_ranks(38, 256) == range(190, 228)


@given(counts, counts, counts, counts)
def test_the_ascent_has_the_first_ranks_or_ranks_of_no_team(batch, teams, ranks, ascent_batch):
    layout = Layout(batch, teams)
    crew = layout.ascent_ranks(ascent_batch, ranks)
    assert len(crew) == min(ascent_batch, ranks)
    assert crew.stop <= ranks
    assert crew.start == 0 or not any(layout.teams_of(rank, ranks) for rank in crew)


def test_more_cores_never_give_a_rank_more_rows_in_a_sweep():
    rows = []
    for cores in 2 ** np.arange(9):
        layout = choose_layout(LARGE, Settings(), Limits(), int(cores))
        ranks = sum(0 in layout.teams_of(rank, cores) for rank in range(cores))
        rounds = np.bincount(np.arange(150) // layout.batch)
        rows.append(np.ceil(rounds / ranks).sum())
    assert rows == sorted(rows, reverse=True)


def test_the_default_batch_divides_evenly_in_the_smallest_team():
    for cores in range(1, 300):
        layout = choose_layout(LARGE, Settings(), Limits(), cores)
        sizes = Counter(team for rank in range(cores) for team in layout.teams_of(rank, cores))
        assert layout.batch % min(sizes.values()) == 0, cores


@given(counts)
def test_with_a_sweep_limit_the_ranks_do_not_matter(cores):
    assert choose_layout(LARGE, Settings(), Limits(sweeps=9), cores) == Layout(batch=8, teams=1)
