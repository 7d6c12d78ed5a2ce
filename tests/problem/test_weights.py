from collections import Counter

import numpy as np
import pytest

from parallel_roster.problem.instance import Shift
from parallel_roster.problem.mending.replanning import with_plan
from parallel_roster.problem.rules.between.cover import CoverLine
from parallel_roster.problem.rules.sequences.run import Run
from parallel_roster.problem.terms import Cover, Request, terms_of
from parallel_roster.problem.validator import check
from parallel_roster.problem.weights import weights_of, with_weights
from tests.builders import lenient_employee
from tests.general import instance_of, random_roster, random_ward
from tests.terms import in_terms

EARLY = frozenset({0})


def test_each_soft_weight_is_counted_and_replaced_once():
    rules = (
        Run(staff=(0,), shifts=EARLY, max=1, cost=3),
        Run(staff=(0,), shifts=EARLY, max=2),
        CoverLine(staff=(0,), shifts=EARLY, min=1, max=1, over=5),
    )
    terms = {"cover": (Cover(0, 0, 1, 100, 0),), "on_requests": (Request(0, 1, 0, 3),)}
    instance = in_terms(3, (Shift("E", 480),), (lenient_employee(3, 1),), rules=rules, **terms)
    instance = with_plan(instance, np.zeros((1, 3), np.int16), 7, 0)
    assert weights_of(instance) == {3: 2, 5: 1, 7: 1, 100: 1}

    other = with_weights(instance, {3: 5, 5: 6, 7: 8})
    assert weights_of(other) == {5: 2, 6: 1, 8: 1, 100: 1}
    assert terms_of(other).on_requests == (Request(0, 1, 0, 5),)
    assert with_weights(other, {5: 3, 6: 5, 8: 7}) == instance


@pytest.mark.parametrize("seed", range(20))
def test_three_times_each_weight_is_three_times_each_cost(seed):
    instance = instance_of(random_ward(seed, feasible=False, extras=True))
    instance = with_plan(instance, random_roster(instance, seed + 1), seed % 3, 0)
    heavier = with_weights(instance, {weight: 3 * weight for weight in weights_of(instance)})
    before, after = (check(one, random_roster(instance, seed)) for one in (instance, heavier))
    assert (after.total, after.violations) == (3 * before.total, before.violations)
    assert Counter(after.rule_costs) == {name: 3 * n for name, n in before.rule_costs.items()}
