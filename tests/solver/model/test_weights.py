from dataclasses import replace

import numpy as np
import pytest

from parallel_roster.problem.rules.total import Total
from parallel_roster.problem.terms import terms_of
from parallel_roster.solver.encoding import encode
from parallel_roster.solver.proof.appraiser import proven_bound
from parallel_roster.solver.state.settings import Settings
from parallel_roster.solver.state.stopping import Limits
from tests.builders import ward
from tests.solver.runs import solve
from tests.terms import people, restated


def with_under(instance, weight):
    cover = terms_of(instance).cover
    return restated(instance, cover=tuple(c._replace(under=weight) for c in cover))


@pytest.mark.parametrize("weight", [0, 100, 10_000])
def test_ordinary_weights_are_left_alone(weight):
    assert encode(with_under(ward(), weight)).compressed is None


def test_only_the_wide_step_is_cut_and_only_for_steering():
    instance = with_under(ward(), 10**7)
    first, *others = terms_of(instance).cover
    true = encode(restated(instance, cover=(first._replace(under=10**8), *others)))
    steering = true.compressed.tables
    step = 200 * max(true.tables.cell_cost.table.max(), true.tables.lines.over.max())
    assert np.unique(steering.lines.under).tolist() == [0, step, 10 * step]
    assert np.unique(true.tables.lines.under).tolist() == [0, 10**7, 10**8]
    assert (steering.cell_cost.table == true.tables.cell_cost.table).all()


@pytest.mark.slow
@pytest.mark.parametrize("by_graph", [False, True])
def test_small_weights_count_beside_huge_ones(by_graph):
    staff, terms = people(ward())[:-2], terms_of(ward())
    on, off = (
        tuple(request for request in requests if request.employee < len(staff))
        for requests in (terms.on_requests, terms.off_requests)
    )
    short = restated(ward(), employees=staff, on_requests=on, off_requests=off)
    idle_rule = Total(staff=(*range(len(staff)),), count="shifts", max=7, per="week", cost=1)
    found = {}
    for weight in (1000, 10**8):
        instance = with_under(short, weight)
        instance = replace(instance, rules=instance.rules + (idle_rule,) * by_graph)
        assert encode(instance).rows.by_runs.any() != by_graph
        state = solve(instance, Settings(), Limits(sweeps=3000))  # which asks the validator
        assert state.bound.priced == proven_bound(instance, state.bound.proof) <= state.best.cost
        found[weight] = divmod(state.best.cost, weight)
    (missing, small_costs), (usual_missing, usual_small_costs) = found[10**8], found[1000]
    assert missing == usual_missing > 0
    # Seeds differ by up to 8. Without compression, the small costs end some 90 higher.
    assert small_costs <= usual_small_costs + 10
