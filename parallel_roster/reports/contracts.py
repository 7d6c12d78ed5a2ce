"""The limits to show beside someone's hours and weekends. One that cannot bind is left out."""

from collections.abc import Iterator

from parallel_roster.problem.days import EVERY_DAY, WEEK
from parallel_roster.problem.instance import Employee, Instance
from parallel_roster.problem.rules.own import rules_of
from parallel_roster.problem.rules.total import HOUR, Total
from parallel_roster.reports.units import figure

NO_LIMIT = "\N{EN DASH}"


def contract_hours(instance: Instance, employee: Employee) -> str:
    """Such as "140-160", with leave. Failing a limit on the period, the one on a week is given."""
    leave = sum(minutes for _, minutes in employee.leave_minutes)
    longest = max(shift.minutes for shift in instance.shifts)
    for per, days, ending in (("period", instance.days, ""), ("week", WEEK, " a week")):
        for rules in _hard_then_soft(instance, employee, "minutes", per):
            least, most = [], []
            for rule in rules:
                offset = 0
                if per == "period":
                    offset = leave * (rule.shifts is not None) - employee.carried_into(rule.name)
                low, high = rule.limits_for(instance, employee)
                if low and low + offset > 0:
                    least.append((low + offset) / HOUR)
                if high is not None and high + offset <= days * longest + leave:
                    most.append(max(0, high + offset) / HOUR)
            if least or most:
                return _range(max(least, default=None), min(most, default=None)) + ending
    return NO_LIMIT


def contract_weekends(instance: Instance, employee: Employee) -> str:
    """The most weekends that they are to work."""
    for rules in _hard_then_soft(instance, employee, "weekends", "period"):
        limits = [
            max(0, rule.max - employee.carried_into(rule.name))
            for rule in rules
            if rule.max is not None and (rule.max or not rule.squared)  # which only evens them out
        ]
        if limits and min(limits) <= len(instance.weekends):
            return str(min(limits))
    return NO_LIMIT


def _hard_then_soft(
    instance: Instance, employee: Employee, count: str, per: str
) -> Iterator[list[Total]]:
    totals = [
        rule
        for rule in rules_of(instance, employee)
        if isinstance(rule, Total) and (rule.count, rule.per, rule.days) == (count, per, EVERY_DAY)
        if rule.shifts in (None, instance.work)
    ]
    yield [rule for rule in totals if rule.cost is None]
    yield [rule for rule in totals if rule.cost]


def _range(least: float | None, most: float | None) -> str:
    if least is None or most is None:
        return f"≥ {figure(least)}" if least else f"≤ {figure(most or 0)}"
    return figure(most) if least == most else f"{figure(least)}\N{EN DASH}{figure(most)}"
