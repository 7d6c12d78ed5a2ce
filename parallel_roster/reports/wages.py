"""The wage bill: money by person and week, apart from what the roster's faults cost."""

from collections.abc import Sequence
from fractions import Fraction
from typing import NamedTuple

from parallel_roster.problem.days import WEEK
from parallel_roster.problem.instance import Instance
from parallel_roster.problem.rules.base import Row
from parallel_roster.problem.rules.pay import Pay


class WageBill(NamedTuple):
    """Exact, whereas the cost rounds each duty's pay. Overtime counts on its span's last day."""

    weeks: list[int]  # the first day of each, within the period
    by_person: list[list[Fraction]]  # by employee and week
    by_rule: dict[str, Fraction]
    cost: int  # what it adds to the roster's

    @property
    def by_week(self) -> list[Fraction]:
        """For all staff."""
        return [sum(week, Fraction(0)) for week in zip(*self.by_person, strict=True)]

    @property
    def total(self) -> Fraction:
        """For all staff and weeks."""
        return sum(self.by_week, Fraction(0))


def wage_bill(instance: Instance, rows: Sequence[Row]) -> WageBill | None:
    """None if the instance has no rule on pay."""
    if not (rules := [rule for rule in instance.stated if isinstance(rule, Pay)]):
        return None
    mondays = range(-instance.first_weekday, instance.days, WEEK)
    by_person = [[Fraction(0)] * len(mondays) for _ in rows]
    by_rule, cost = dict.fromkeys((rule.label for rule in rules), Fraction(0)), 0
    for rule, index in [(pay, index) for pay in rules for index in pay.staff]:
        own = instance, instance.employees[index], rows[index]
        cost += sum(breach.amount * (breach.weight or 0) for breach in rule.breaches(*own))
        for day, money in rule.earnings(*own):
            by_person[index][(day + instance.first_weekday) // WEEK] += money
            by_rule[rule.label] += money
    return WageBill([max(monday, 0) for monday in mondays], by_person, by_rule, cost)


def in_cents(money: Fraction) -> float:
    """Rounded half up, to two decimals."""
    return (money * 100 + Fraction(1, 2)) // 1 / 100
