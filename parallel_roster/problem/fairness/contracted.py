"""Reads each person's contracted hours from their limits, and takes their leave off."""

from collections import defaultdict
from fractions import Fraction

from parallel_roster.problem.core import OFF, Employee, Problem
from parallel_roster.problem.days import EVERY_DAY, WEEK
from parallel_roster.problem.rules.employment import employed_days
from parallel_roster.problem.rules.own import rules_of
from parallel_roster.problem.rules.sick import sick_days
from parallel_roster.problem.rules.total import Total


def contracted_minutes(instance: Problem) -> list[Fraction]:
    """The minutes that each person is to work, to which their shares are in proportion.

    Someone without a contract counts as the fullest one. If nobody has any, all are equal.
    """
    stated = [_contracted(instance, employee) for employee in instance.employees]
    if all(minutes is None for minutes in stated):
        return [_employed(instance, employee) for employee in instance.employees]
    leave = [sum(minutes for _, minutes in e.leave_minutes) for e in instance.employees]
    fullest = max(net + away for net, away in zip(stated, leave, strict=True) if net is not None)
    weights = []
    for employee, net, away in zip(instance.employees, stated, leave, strict=True):
        part = _employed(instance, employee)
        left = fullest * part - away if net is None else net * bool(part)
        daily = (left + away) / (instance.days * part or 1)
        sick = sum(minutes or daily for minutes in sick_days(instance, employee).values())
        weights.append(max(left - sick, Fraction(0)))
    return weights


def owes_hours(instance: Problem) -> list[bool]:
    """By employee, whether any rule asks some hours of them. Bank staff have none that does."""
    return [
        any(rule.min or rule.is_contract for rule in _on_hours(instance, employee))
        for employee in instance.employees
    ]


def _employed(instance: Problem, employee: Employee) -> Fraction:
    return Fraction(len(employed_days(instance, employee)), instance.days)


def _on_hours(instance: Problem, employee: Employee) -> list[Total]:
    rules = rules_of(instance, employee)
    return [rule for rule in rules if isinstance(rule, Total) and _limits_hours(instance, rule)]


def _contracted(instance: Problem, employee: Employee) -> Fraction | None:
    """The middle of their tightest range, or else their highest minimum or lowest maximum.

    A range has both ends over the same span. A lone maximum, such as the law's, comes last.
    """
    least: dict[str | int, list[Fraction]] = defaultdict(list)
    most: dict[str | int, list[Fraction]] = defaultdict(list)
    for rule in _on_hours(instance, employee):
        low, high = rule.limits_for(instance, employee)
        length = {"period": instance.days, "week": WEEK}.get(str(rule.per)) or int(rule.per)
        settled = rule.value(instance, employee, 0, [OFF] * instance.days)
        scale = Fraction(instance.days, length)
        if rule.per != "period" or rule.min is None:
            scale *= _employed(instance, employee)
        if low and low * scale > settled:
            least[rule.per].append(low * scale - settled)
        if high is not None and high * scale - settled < instance.most_minutes:
            most[rule.per].append(high * scale - settled)
    if ranges := [(max(least[span]), min(most[span])) for span in least if span in most]:
        return sum(min(ranges, key=lambda ends: (ends[1] - ends[0], ends)), Fraction(0)) / 2
    if least:
        return max(map(max, least.values()))
    return min(map(min, most.values()), default=None)


def _limits_hours(instance: Problem, rule: Total) -> bool:
    only_evens_out = rule.cost is not None and rule.max == 0
    counts_all = rule.days == EVERY_DAY and rule.shifts in (None, instance.work)
    return rule.count == "minutes" and counts_all and rule.cost != 0 and not only_evens_out
