"""Reads each person's contracted hours from their limits, and takes their leave off."""

from collections import defaultdict
from fractions import Fraction

from parallel_roster.problem.core import OFF, Employee, Problem
from parallel_roster.problem.days import EVERY_DAY, WEEK
from parallel_roster.problem.rules.own import rules_of
from parallel_roster.problem.rules.sick import sick_days
from parallel_roster.problem.rules.total import Total


def contracted_minutes(instance: Problem) -> list[Fraction]:
    """The minutes that each person is to work, to which their shares are in proportion.

    Someone without a contract counts as the fullest one. If nobody has any, all are equal.
    """
    stated = [_contracted(instance, employee) for employee in instance.employees]
    if all(minutes is None for minutes in stated):
        return [Fraction(1)] * len(stated)
    leave = [sum(minutes for _, minutes in e.leave_minutes) for e in instance.employees]
    fullest = max(net + away for net, away in zip(stated, leave, strict=True) if net is not None)
    weights = []
    for employee, net, away in zip(instance.employees, stated, leave, strict=True):
        left = fullest - away if net is None else net
        daily = (left + away) / instance.days
        sick = sum(minutes or daily for minutes in sick_days(instance, employee).values())
        weights.append(max(left - sick, Fraction(0)))
    return weights


def _contracted(instance: Problem, employee: Employee) -> Fraction | None:
    """The middle of their tightest range, or else their highest minimum or lowest maximum.

    A range has both ends over the same span. A lone maximum, such as the law's, comes last.
    """
    least: dict[str | int, list[Fraction]] = defaultdict(list)
    most: dict[str | int, list[Fraction]] = defaultdict(list)
    for rule in rules_of(instance, employee):
        if not isinstance(rule, Total) or not _limits_hours(instance, rule):
            continue
        length = {"period": instance.days, "week": WEEK}.get(str(rule.per)) or int(rule.per)
        settled = rule.value(instance, employee, 0, [OFF] * instance.days)
        scale = Fraction(instance.days, length)
        if rule.min and rule.min * scale > settled:
            least[rule.per].append(rule.min * scale - settled)
        if rule.max is not None and rule.max * scale - settled < instance.most_minutes:
            most[rule.per].append(rule.max * scale - settled)
    if ranges := [(max(least[span]), min(most[span])) for span in least if span in most]:
        return sum(min(ranges, key=lambda ends: (ends[1] - ends[0], ends)), Fraction(0)) / 2
    if least:
        return max(map(max, least.values()))
    return min(map(min, most.values()), default=None)


def _limits_hours(instance: Problem, rule: Total) -> bool:
    only_evens_out = rule.cost is not None and rule.max == 0
    counts_all = rule.days == EVERY_DAY and rule.shifts in (None, instance.work)
    return rule.count == "minutes" and counts_all and rule.cost != 0 and not only_evens_out
