"""Ranks that each own some employees must together do just what one rank does."""

import numpy as np
import pytest
from hypothesis import given, settings

from parallel_roster.problem.scores import Score
from parallel_roster.problem.validator import check
from parallel_roster.solver.encoding import encode
from parallel_roster.solver.guided.partition import make_partition
from parallel_roster.solver.model.parameters import schedule_of
from parallel_roster.solver.state.search_state import Best
from parallel_roster.solver.team import News
from tests.builders import rough_problem, seeds
from tests.solver.encodings import all_by_runs, engine_on, mixed_problem
from tests.solver.guided.test_blend import FIGURES, problem
from tests.solver.runs import on_ranks


def searched(team, sweeps):
    while team.sweeps < sweeps:
        if team.waiting:
            team.restart(News(Best(Score(0, 10**15), 0, 0, team.roster), None))
        team.advance(sweeps - team.sweeps, 10**6)
    return team.save()


def timeless(state):
    return {k: (a[:3] if k.startswith("tally") else a).tolist() for k, a in state.items()}


@pytest.mark.parametrize("kind", ["contracts", "stated rules", "mixed"])
@pytest.mark.parametrize("seed", range(3))
def test_the_state_is_the_same_on_any_ranks_also_after_a_stop_in_a_dive(kind, seed):
    instance, roster, encoding = problem(kind, seed, 35)

    def run(ranks, sweeps, state=None):
        def job(world):
            team, _ = engine_on(instance, encoding, roster, 3, world)
            if state:
                team.load(state)
            return searched(team, sweeps)

        return on_ranks(ranks, job)[0]

    whole = timeless(run(1, 100))
    assert timeless(run(2, 100)) == whole
    assert timeless(run(5, 100, run(3, 55))) == whole


def test_a_rank_keeps_the_shares_of_its_own_employees_alone():
    instance, roster = mixed_problem(0, 11, 20)
    encoding = encode(instance)
    shares = on_ranks(4, lambda w: engine_on(instance, encoding, roster, 4, w)[1].bench.blend.share)
    assert sorted(map(len, shares)) == [2, 3, 3, 3]


@pytest.mark.parametrize(("batch", "ranks"), [(6, 2), (6, 6), (5, 7), (1, 3)])
def test_each_group_is_dealt_evenly_and_every_rank_owns_someone(batch, ranks):
    encoding = encode(mixed_problem(1, 23, 20)[0])
    partition = on_ranks(ranks, lambda world: make_partition(encoding, batch, world))[-1]
    assert sorted(partition.members) == [*range(23)]
    assert {*partition.owner} == {*range(ranks)}
    for group in np.split(partition.members, partition.members_from[1:-1]):
        assert len(group) <= batch
        assert np.ptp(np.bincount(partition.owner[group], minlength=ranks)) <= 1


def test_with_another_batch_a_blend_goes_on_and_still_counts_its_rows():
    instance, roster, encoding = problem("mixed", 0, 35)
    (first, engine), (second, other) = (engine_on(instance, encoding, roster, b) for b in (1, 3))
    engine.begin_blend()
    engine.run(schedule_of(5, **FIGURES))
    second.load(first.save())
    assert (other.bench.blend.surplus == engine.bench.blend.surplus).all()
    other.run(schedule_of(1, **FIGURES | {"weight": 1.0}))  # the blend is now its latest rows
    board = encoding.board_with(roster)
    encoding.put_roster(board, other.bench.blend.rows)
    assert other.bench.blend.surplus[:-1] == pytest.approx(board.surplus[:-1], abs=1e-3)


@settings(max_examples=25)
@given(seed=seeds)
def test_whichever_pieces_a_commit_refuses_the_caps_are_kept(seed):
    """With everyone in one group and much noise, most pieces are stale by their turn."""
    instance, roster = rough_problem(seed, 8, 70, [480, 480, 480])
    _, engine = engine_on(instance, all_by_runs(instance), roster, batch=8)
    for _ in range(6):
        engine.run(schedule_of(1, stiffness=20.0, noise=10.0, cap_step=0.2))
        verdict = check(instance, engine.board.cells)
        assert (verdict.violations, verdict.cost) == ((), engine.board.cost[0])
