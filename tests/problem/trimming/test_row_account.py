"""A row's account against the validator, which judges the whole row each time."""

import math
from random import Random

import numpy as np
import pytest

from parallel_roster.problem.instance import OFF
from parallel_roster.problem.rules.own import rules_of
from parallel_roster.problem.trimming.row_account import RowAccount
from parallel_roster.problem.trimming.trim import trimmed
from tests.general import instance_of, ward_and_roster


def judged(instance, employee, row):
    found = [
        b for rule in rules_of(instance, employee) for b in rule.breaches(instance, employee, row)
    ]
    return sum(
        math.inf if breach.weight is None else breach.amount * breach.weight for breach in found
    )


@pytest.mark.parametrize("seed", range(25))
def test_each_change_costs_what_the_validator_says(seed):
    document, roster = ward_and_roster(seed, 2, 20, hard=0.2, history=True, extras=True, rules=10)
    instance, dice = instance_of(document), Random(seed)
    employee, cells = instance.employees[0], range(OFF, len(instance.shifts))
    account = RowAccount(instance, employee, roster[0].tolist())
    for _ in range(30):
        row, before = account.row, judged(instance, employee, account.row)
        first, end = sorted(dice.sample(range(21), 2))
        off = (
            judged(instance, employee, [*row[:first], *[OFF] * (end - first), *row[end:]]) - before
        )
        least = account.least_rises(np.array([first]), np.array([end]))[0]
        assert least + account.rises_if_off()[first:end].sum() <= off
        changes = {day: dice.choice(cells) for day in dice.sample(range(20), dice.randint(1, 3))}
        after = judged(instance, employee, [changes.get(day, cell) for day, cell in enumerate(row)])
        assert account.rise(changes) == after - before
        if after < math.inf:
            account.apply(changes)


def test_trimming_that_must_stop_leaves_the_rest_as_it_is():
    frame = {"days": 3, "shifts": [{"name": "E", "minutes": 60}]}
    instance = instance_of(frame | {"staff": [{"name": name} for name in "ABCDEFGH"]})
    answers = iter([False] * 4)
    result = trimmed(instance, np.zeros((8, 3), np.int16), lambda: next(answers, True))
    assert (result[0] == OFF).all()
    assert (result[-1] == 0).all()
