"""Lines that also count cells of the day before, as cover across midnight does."""

from dataclasses import dataclass, replace
from random import Random

import numpy as np
import pytest

from parallel_roster.problem import limits
from parallel_roster.problem.instance import OFF, Employee, Instance, Shift
from parallel_roster.problem.rules.base import Breach, SharedRule
from parallel_roster.problem.rules.forms import Line
from parallel_roster.problem.rules.sequences.run import Run
from parallel_roster.problem.screening.rule_sizes import too_large
from parallel_roster.problem.trimming.line_counts import LineCounts
from parallel_roster.problem.trimming.trim import trimmed
from parallel_roster.problem.validator import check

EARLY, NIGHT = 0, 1
WARD = Instance(5, (Shift("E", 480), Shift("N", 600)), tuple(map(Employee, "ABC")))


@dataclass(frozen=True, kw_only=True)
class AtDawn(SharedRule):
    """At least `least` of the staff are on one of `today`, or were on one of `yesterday`."""

    kind = "at_dawn"

    least: int
    today: frozenset[int] = frozenset({EARLY})
    yesterday: frozenset[int] = frozenset({NIGHT})

    def breaches(self, instance, rows):
        for day in range(instance.days):
            people = sum(rows[e][day] in self.today for e in self.staff)
            people += sum(day > 0 and rows[e][day - 1] in self.yesterday for e in self.staff)
            if people < self.least:
                yield Breach(range(day, day + 1), self.least - people, self.cost, "too few")

    def lines(self, instance):
        line = Line(range(instance.days), self.today, self.staff, least=self.least, under=self.cost)
        yield line._replace(cells_before=self.yesterday)

    def words(self, instance):
        return "people at dawn"


@pytest.mark.parametrize("seed", range(20))
def test_a_change_is_priced_as_the_validator_does(seed):
    dice, cells = Random(seed), (OFF, EARLY, NIGHT)
    today, yesterday = (frozenset(dice.sample(cells, dice.randint(1, 2))) for _ in range(2))
    rule = AtDawn(staff=(0, 2), least=3, today=today, yesterday=yesterday, cost=7)
    instance = replace(WARD, rules=(rule,))
    roster = np.array([dice.choices(cells, k=5) for _ in range(3)], np.int16)
    counts = LineCounts(instance, roster)
    for employee in (0, 1, 2, 0):
        before, new = check(instance, roster).cost, dice.choices(cells, k=3)
        for day, loss in enumerate(counts.losses_if_off(employee)):
            less = roster.copy()
            less[employee, day] = OFF
            assert loss == check(instance, less).cost - before
        changes = {employee: dict(zip(dice.sample(range(5), 3), new, strict=True))}
        roster[employee, [*changes[employee]]] = new
        assert counts.loss(changes) == check(instance, roster).cost - before
        counts.apply(changes)


def test_a_night_stays_for_the_next_morning_and_the_last_one_goes():
    instance = replace(WARD, rules=(AtDawn(staff=(0,), least=1, cost=7),))
    roster = np.array([[NIGHT] * 5, [OFF] * 5, [OFF] * 5], np.int16)
    assert trimmed(instance, roster)[0].tolist() == [NIGHT] * 4 + [OFF]


def test_two_days_that_could_each_go_do_not_both():
    instance = replace(WARD, rules=(AtDawn(staff=(0,), least=1, cost=7),))
    roster = np.array([[OFF, NIGHT, EARLY, OFF, OFF], [OFF] * 5, [OFF] * 5], np.int16)
    result = trimmed(instance, roster)
    assert (check(instance, result).cost, (result != OFF).sum()) == (28, 1)
    in_pairs = replace(instance, rules=(*instance.rules, Run(staff=(0,), shifts=WARD.work, min=2)))
    assert (trimmed(in_pairs, roster) == roster).all()


def test_both_days_count_towards_the_limit_on_size():
    staff = tuple(Employee(f"P{number}") for number in range(limits.MAX_EMPLOYEES))
    large = replace(WARD, days=3000, employees=staff)
    rule = AtDawn(staff=large.everyone, least=1, cost=7)
    assert too_large(replace(large, rules=(replace(rule, yesterday=frozenset()),))) is None
    assert "the lines between people" in too_large(replace(large, rules=(rule,)))[1]
