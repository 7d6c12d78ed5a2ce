import numpy as np
from hypothesis import given
from hypothesis import strategies as st
from hypothesis.extra.numpy import array_shapes, arrays

from parallel_roster.problem.costs import PackedCosts

COSTS = arrays(np.int64, array_shapes(min_dims=3, max_dims=3), elements=st.sampled_from([0, 2**40]))


@given(COSTS)
def test_packed_costs_are_the_same_and_keep_no_free_day(costs):
    packed = PackedCosts.pack(costs)
    assert [packed.of(employee).tolist() for employee in range(len(costs))] == costs.tolist()
    assert packed.table[1:].any(axis=1).all()
