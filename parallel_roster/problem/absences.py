"""Why someone is away on a day, as their colleagues may be told it."""

from parallel_roster.problem.core import ABSENT, LEAVE, STUDY_DAY, Employee, Problem, derived
from parallel_roster.problem.rules.absence import Absence
from parallel_roster.problem.rules.employment import employed_days
from parallel_roster.problem.rules.sick import sick_days


def absences_of(instance: Problem, employee: Employee) -> dict[int, str]:
    """By day, LEAVE, STUDY_DAY or, for sickness, ABSENT. Plain days off are not among them."""
    found = _whole_days(instance).get(employee.name, {})
    found = found | dict.fromkeys(sick_days(instance, employee), ABSENT)
    days = employed_days(instance, employee)
    return {day: kind for day, kind in sorted(found.items()) if day in days}


def parts_of_days(instance: Problem, employee: Employee) -> list[Absence]:
    """Someone's absences that have times."""
    index, rules = instance.index_of[employee.name], instance.stated
    return [r for r in rules if isinstance(r, Absence) and not r.is_implied and index in r.staff]


@derived
def _whole_days(instance: Problem) -> dict[str, dict[int, str]]:
    """As the instance's file called them or, failing that, as far as its rules tell."""
    found: dict[str, dict[int, str]] = {employee.name: {} for employee in instance.employees}
    if instance.absences is not None:
        for name, day, kind in instance.absences:
            found[name][day] = kind
        return found
    for employee in instance.employees:
        in_part = {
            d for r in parts_of_days(instance, employee) for d in r.days.within(instance.days)
        }
        found[employee.name] = {d: LEAVE for d, _ in employee.leave_minutes if d not in in_part}
    for rule in instance.stated:
        if isinstance(rule, Absence) and rule.is_implied:
            kinds = dict.fromkeys(
                rule.days.within(instance.days), STUDY_DAY if rule.study else LEAVE
            )
            for index in rule.staff:
                found[instance.employees[index].name] |= kinds
    return found
