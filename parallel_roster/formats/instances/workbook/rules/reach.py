"""Eases contracted hours that are a must, for those whose leave or balance alone breaks them."""

from collections.abc import Iterator, Mapping
from dataclasses import replace

from parallel_roster.formats.common.mistakes import Place
from parallel_roster.formats.instances.workbook import layout
from parallel_roster.problem.instance import OFF, Employee, Instance
from parallel_roster.problem.rules.base import Rule
from parallel_roster.problem.rules.day_off import days_off
from parallel_roster.problem.rules.employment import employed_days
from parallel_roster.problem.rules.total import Total


def with_hours_in_reach(instance: Instance, rows: Mapping[str, Place]) -> Instance:
    """`rows` holds, by address, those that state such a must."""

    def eased(rule: Rule) -> Iterator[Rule]:
        if not (isinstance(rule, Total) and rule.is_contract and rule.place in rows):
            yield rule
            return
        lost = tuple(i for i in rule.staff if _is_lost(instance, rule, instance.employees[i]))
        for index in lost:
            rows[rule.place].warn(
                f"{instance.employees[index].name!r} cannot come to their contracted hours, "
                "whatever they work, so for them this is of high importance, and no must"
            )
        if not lost or len(lost) < len(rule.staff):
            yield replace(rule, staff=tuple(index for index in rule.staff if index not in lost))
        if lost:
            yield replace(rule, staff=lost, cost=layout.COSTS["high"])

    if not rows:
        return instance
    return replace(instance, rules=tuple(part for rule in instance.rules for part in eased(rule)))


def _is_lost(instance: Instance, rule: Total, employee: Employee) -> bool:
    """Whether no shift is too much already, or the longest on each free day too little."""
    free = {*employed_days(instance, employee)}.difference(days_off(instance, employee))
    lowest = rule.value(instance, employee, 0, [OFF] * instance.days)
    least, most = rule.limits_for(instance, employee)
    highest = lowest + len(free) * max(rule.amounts(instance)) + instance.minutes_gained
    return lowest > (most or 0) or bool(least and highest < least)
