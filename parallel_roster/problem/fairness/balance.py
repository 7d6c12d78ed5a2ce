"""What a roster leaves each person ahead of their share, or behind it, for the next period."""

import math
from collections.abc import Sequence
from fractions import Fraction

from parallel_roster.problem.core import Problem
from parallel_roster.problem.fairness.fair import Fair, fair_rules
from parallel_roster.problem.rules.base import Row


def next_balances(instance: Problem, rows: Sequence[Row]) -> dict[str, dict[str, int]]:
    """By person, their `carried` for the next period's `fair` rules. Above 0 is ahead."""
    balances: dict[str, dict[str, int]] = {}
    for rule in fair_rules(instance):
        name = rule.balance_name(instance)
        staff = [i for i in rule.staff if rule.share(instance, instance.employees[i]).takes_part]
        for index, balance in zip(staff, _balances(instance, rule, staff, rows), strict=True):
            balances.setdefault(instance.employees[index].name, {})[name] = balance
    return balances


def _balances(instance: Problem, rule: Fair, staff: list[int], rows: Sequence[Row]) -> list[int]:
    """Work beyond what cover asked, or short of it, is shared too, so they centre on 0."""
    name, ahead, weights = rule.balance_name(instance), [], []
    for index in staff:
        employee = instance.employees[index]
        share = rule.share(instance, employee)
        done = rule.value(instance, employee, rows[index]) + employee.carried_into(name)
        ahead.append(done - share.earned)
        weights.append(share.weight)
    level = sum(ahead) / sum(weights) if any(weights) else Fraction(0)
    exact = [own - level * weight for own, weight in zip(ahead, weights, strict=True)]
    # Halves all go the same way, so that equal people keep their exact differences.
    return [math.floor(balance + Fraction(1, 2)) for balance in exact]


def counted_in_minutes(instance: Problem) -> set[str]:
    """The balances that must be shown with their unit, as a workbook takes a bare one for hours."""
    return {rule.balance_name(instance) for rule in fair_rules(instance) if rule.count == "minutes"}
