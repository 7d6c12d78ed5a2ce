import numpy as np
import pytest
from parallel_roster.solver.proof.proof import proven_bound

from parallel_roster.problem.terms import terms_of
from parallel_roster.solver.model.weights import compressed
from parallel_roster.solver.rows.by_runs.tables import make_contract_tables
from parallel_roster.solver.state.settings import Settings
from parallel_roster.solver.state.stopping import Limits
from tests.builders import ward
from tests.solver.runs import solve
from tests.terms import people, restated


def with_under(instance, weight):
    return restated(
        instance, cover=tuple(c._replace(under=weight) for c in terms_of(instance).cover)
    )


@pytest.mark.parametrize("weight", [0, 100, 10_000])
def test_ordinary_weights_are_left_alone(weight):
    tables = make_contract_tables(with_under(ward(), weight))
    assert compressed(tables) is tables


def test_only_the_wide_step_is_cut_and_only_for_steering():
    instance = with_under(ward(), 10**7)
    first, *others = terms_of(instance).cover
    tables = compressed(
        make_contract_tables(restated(instance, cover=(first._replace(under=10**8), *others)))
    )
    step = 200 * max(np.abs(tables.request).max(), tables.over.max())
    assert np.unique(tables.steering_under).tolist() == [0, step, 10 * step]
    assert np.unique(tables.under).tolist() == [0, 10**7, 10**8]
    assert (tables.steering_request == tables.request).all()


def test_small_weights_count_beside_huge_ones():
    short = restated(ward(), employees=people(ward())[:-2])
    short = restated(
        short,
        on_requests=tuple(
            r for r in terms_of(short).on_requests if r.employee < len(short.employees)
        ),
        off_requests=tuple(
            r for r in terms_of(short).off_requests if r.employee < len(short.employees)
        ),
    )
    found = {}
    for weight in (1000, 10**8):
        instance = with_under(short, weight)
        state = solve(instance, Settings(), Limits(sweeps=3000))  # which asks the validator
        assert state.bound.priced == proven_bound(instance, state.bound.proof) <= state.best.cost
        found[weight] = divmod(state.best.cost, weight)
    (missing, small_costs), (usual_missing, usual_small_costs) = found[10**8], found[1000]
    assert missing == usual_missing > 0
    # Seeds differ by up to 8. Without compression, the small costs end some 90 higher.
    assert small_costs <= usual_small_costs + 10
