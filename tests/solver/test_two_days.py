"""Lines that count two neighbouring days, through the search, the bound and the exact search."""

import numpy as np
import pytest

from parallel_roster.solver.proof.appraiser import proven_bound
from parallel_roster.solver.state.settings import Settings
from parallel_roster.solver.state.stopping import Limits
from tests.brute_force import best_score
from tests.solver.encodings import mixed_problem
from tests.solver.proof.exact.runs import prove
from tests.solver.runs import solve


@pytest.mark.parametrize("seed", range(12))
def test_a_tiny_instance_ends_at_its_optimum_with_a_bound_below_it(seed):
    instance, _ = mixed_problem(seed, *((2, 4), (3, 3))[seed % 2])
    state, best = solve(instance, Settings(seed=seed), Limits(sweeps=4000)), best_score(instance)
    assert state.best.score.packed == best
    assert state.bound.priced == proven_bound(instance, state.bound.proof)
    assert 0.8 * best <= state.bound.value <= best
    dice = np.random.default_rng(seed)
    for size in (2**16, 2**20, 2**62):
        line = dice.integers(-size, size, state.bound.proof.line.shape)
        assert proven_bound(instance, state.bound.proof._replace(line=line)) <= best


@pytest.mark.parametrize("seed", range(12))
def test_the_exact_search_alone_finds_and_proves_the_optimum(seed):
    instance, roster = mixed_problem(seed, 2, 4)
    proved = prove(instance, roster)
    assert proved.is_finished
    assert proved.highest_bound <= proved.score == best_score(instance)
