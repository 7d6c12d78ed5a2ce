"""The rules on one employee's row: those of the instance, and their fixed cells."""

from collections.abc import Hashable

from parallel_roster.problem.core import Employee, Pin, Problem, derived
from parallel_roster.problem.rules.base import RowRule
from parallel_roster.problem.rules.fixed_cells import FixedCells
from parallel_roster.problem.rules.sequences.run import Run
from parallel_roster.problem.rules.total import Total
from parallel_roster.problem.rules.waivers import WaivedRule, has_waivers, waived
from parallel_roster.problem.rules.wish import Wish


def rules_of(instance: Problem, employee: Employee) -> list[RowRule]:
    """Every rule on one employee's row, but for plain limits that cannot bind."""
    rules = [
        rule
        for rule in _by_name(instance)[employee.name]
        if rule.clause != "max_run" or any(rule.forms(instance, employee))  # by their history
    ]
    if has_waivers(instance):
        if (key := (waived, employee)) not in instance.worked_out:
            instance.worked_out[key] = waived(instance, employee, rules)
        rules = [*instance.worked_out[key]]
    # Fixed cells come after days off and successions, in verdicts and in conflicts.
    at = sum(rule.clause in ("day_off", "succession") for rule in rules[:2])
    if employee.pins:
        rules.insert(at, FixedCells(clause="pin", cells=employee.pins))
    if frozen := tuple(map(Pin._make, enumerate(employee.planned[: instance.frozen_days]))):
        rules.insert(at, FixedCells(clause="frozen", how="frozen", cells=frozen))
    return rules


def stated_rules(instance: Problem, employee: Employee) -> list[RowRule]:
    """Those of them that the benchmark's terms do not account for."""
    return [r for r in _by_name(instance)[employee.name] if not r.clause]


def waived_rules(instance: Problem, employee: Employee) -> list[WaivedRule]:
    """Those that the plan breaks, and may."""
    rules = rules_of(instance, employee) if has_waivers(instance) else ()
    return [rule for rule in rules if isinstance(rule, WaivedRule)]


def rules_key(instance: Problem, employee: Employee) -> Hashable:
    """Equal for employees of one instance who are bound by the same hard rules."""
    return _key(
        instance, employee, [r for r in _by_name(instance)[employee.name] if r.cost is None]
    )


def forms_key(instance: Problem, employee: Employee) -> Hashable:
    """Equal for employees of one instance whose forms are the same, but for soft requests."""
    own = _by_name(instance)[employee.name]
    return _key(instance, employee, [r for r in own if r.cost is None or r.kind != Wish.kind])


def _key(instance: Problem, employee: Employee, rules: list[RowRule]) -> Hashable:
    name = employee.name * any((*waived_rules(instance, employee), *(r.is_personal for r in rules)))
    return employee._replace(name=name, groups=()), *map(id, rules)


@derived
def _by_name(instance: Problem) -> dict[str, list[RowRule]]:
    own: dict[str, list[RowRule]] = {employee.name: [] for employee in instance.employees}
    for rule in instance.rules:
        if isinstance(rule, RowRule) and _can_bind(instance, rule):
            for index in rule.staff:
                own[instance.employees[index].name].append(rule)
    return own


def _can_bind(instance: Problem, rule: RowRule) -> bool:
    if rule.cost is not None or not rule.clause:
        return True
    if isinstance(rule, Total) and rule.max is not None:
        most = {
            "minutes": instance.most_minutes + instance.minutes_gained,
            "weekends": len(instance.weekends),
        }
        return rule.max < most.get(rule.count, instance.days)
    return not isinstance(rule, Run) or rule.min != 0
