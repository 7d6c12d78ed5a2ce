import pickle
from dataclasses import replace

import pytest

from parallel_roster.problem.costs import cell_costs, lines_of
from parallel_roster.problem.instance import OFF, Employee, Instance, Shift
from parallel_roster.problem.rules.own import rules_of
from parallel_roster.problem.terms import (
    ANY_SHIFT,
    Contract,
    Cover,
    Request,
    Terms,
    terms_of,
    with_terms,
    without_limits,
)
from tests.builders import random_instance, ward

FRAME = Instance(7, (Shift("E", 480),), (Employee("Ann"), Employee("Bo")))
ODD = Terms(
    not_followed_by=((0,),),
    contracts=(Contract((99,), 10**6, 0, 50, 0, 0, 9), Contract((0,), 0, 10**6, 0, 3, 2, 0, (4,))),
    cover=(Cover(0, 0, 0, 0, 0), Cover(1, 0, 2, 100, 1), Cover(2, 0, 0, 0, 0)),
    on_requests=(Request(0, 1, ANY_SHIFT, 2), Request(0, 1, 0, 2), Request(0, 1, 0, 2)),
    off_requests=(Request(1, 0, 0, 0), Request(1, 3, 0, 5), Request(1, 3, 0, 5)),
)


def test_an_instance_without_rules_has_no_limits():
    assert terms_of(FRAME) == Terms(((),), (without_limits(FRAME),) * 2)
    assert with_terms(FRAME, terms_of(FRAME)).rules == ()


def test_odd_terms_come_back_and_their_order_does_not_show():
    instance = with_terms(FRAME, ODD)
    assert terms_of(instance) == ODD
    assert with_terms(FRAME, Terms(*ODD[:2], *(part[::-1] for part in ODD[2:]))) == instance


def test_limits_that_cannot_bind_are_kept_but_not_judged():
    instance, ann = with_terms(FRAME, ODD), FRAME.employees[0]
    assert [rule.label for rule in rules_of(instance, ann) if rule.cost is None] == ["succession"]
    assert "max_run" in [rule.label for rule in rules_of(instance, ann._replace(history=(0,) * 50))]


def test_people_with_an_equal_limit_share_its_rule():
    instance = with_terms(FRAME, Terms(((),), (without_limits(FRAME)._replace(max_run=3),) * 2))
    assert [(rule.label, rule.staff) for rule in instance.rules] == [("max_run", (0, 1))]


@pytest.mark.parametrize("seed", range(10))
def test_the_solver_gets_cover_by_day_and_shift_and_every_request(seed):
    instance = random_instance(seed, 3, 9, [480, 600])
    terms = terms_of(instance)
    lines = [(*n.days, *n.cells, n.least, n.under, n.over) for n in lines_of(instance)]
    assert lines == sorted(terms.cover)
    costs = cell_costs(instance)
    for employee, day, shift, weight in terms.on_requests:
        costs[employee, [cell for cell in (0, 1, OFF) if cell != shift], day] -= weight
    for employee, day, shift, weight in terms.off_requests:
        costs[employee, shift, day] -= weight
    assert not costs.any()


def test_what_was_derived_is_not_sent_to_other_ranks():
    instance = ward()
    assert instance.fingerprint
    assert len(pickle.dumps(instance)) == len(pickle.dumps(replace(instance)))
    assert pickle.loads(pickle.dumps(instance)).fingerprint == instance.fingerprint
