"""What becomes of an instance in the formats that hold the benchmark's model alone."""

from collections.abc import Iterator
from dataclasses import replace
from pathlib import Path

from parallel_roster.formats.common.names import few_of
from parallel_roster.problem.contracts import normalised
from parallel_roster.problem.instance import Instance, Shift
from parallel_roster.problem.rules.wording import listed
from parallel_roster.problem.terms import terms_of, with_terms

WHOLE_MODEL = (".json", ".xlsx")  # the formats that hold any instance


def without_labels(instance: Instance) -> Instance:
    """Normalised, and without what only stated rules see. With none left, the problem is kept."""
    plain = normalised(instance, named=True)
    shifts = tuple(Shift(shift.name, shift.minutes) for shift in plain.shifts)
    staff = tuple(e._replace(groups=(), leave_minutes=(), carried=()) for e in plain.employees)
    return with_terms(replace(plain, shifts=shifts, employees=staff), terms_of(plain))


def rules_left(plain: Instance) -> Iterator[str]:
    """What such a format cannot hold of an instance that is normalised already."""
    if labels := [*dict.fromkeys(rule.label for rule in plain.stated)]:
        yield f"these rules: {few_of(labels, most=30)}"
    if people := [employee.name for employee in plain.employees if employee.history]:
        yield f"the history of {few_of(people)}"


def labels_lost(instance: Instance, target: Path) -> Iterator[str]:
    """A note on what the target's format leaves out, although the problem stays the same."""
    held = {
        "the names of rules": any(rule.name for rule in instance.rules),
        "groups": bool(instance.groups),
        "the minutes of leave": any(employee.leave_minutes for employee in instance.employees),
        "carried totals": any(employee.carried for employee in instance.employees),
        "clock times": any(shift.start is not None for shift in instance.shifts),
        "posts": any(shift.post for shift in instance.shifts),
    }
    lost = [what for what, is_held in held.items() if is_held]
    if lost and target.suffix.lower() not in WHOLE_MODEL:
        yield f"Only .json and .xlsx hold {listed(lost)}. People's limits keep what they mean."
