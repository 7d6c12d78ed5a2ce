"""What becomes of an instance in the formats that hold the benchmark's model alone."""

from collections.abc import Iterator
from dataclasses import replace
from pathlib import Path

from parallel_roster.formats.common.names import few_of
from parallel_roster.formats.instances.ros.shift_times import has_own_times
from parallel_roster.formats.instances.shown_times import as_ordinary, with_shown_times
from parallel_roster.problem.contracts import beyond_benchmark, normalised
from parallel_roster.problem.implied import may_overlap
from parallel_roster.problem.instance import Instance, Shift
from parallel_roster.problem.rules.one_place import OnePlace
from parallel_roster.problem.rules.wording import listed
from parallel_roster.problem.terms import terms_of, with_terms

WHOLE_MODEL = (".json", ".xlsx")  # the formats that hold any instance


def without_labels(instance: Instance) -> Instance:
    """Normalised, and without what only stated rules see. With none left, the problem is kept."""
    plain = normalised(as_ordinary(instance), named=True)
    shifts = tuple(Shift(shift.name, shift.minutes) for shift in plain.shifts)
    staff = tuple(e._replace(groups=(), leave_minutes=(), carried=()) for e in plain.employees)
    return with_terms(
        replace(plain, shifts=shifts, employees=staff, time_zone="", clock_changes=()),
        terms_of(plain),
    )


def as_held_by(suffix: str, instance: Instance) -> Instance:
    """What is written to a file of this suffix."""
    if suffix in WHOLE_MODEL:
        return with_binding_times(instance)
    plain = without_labels(instance)
    if suffix == ".ros" and has_own_times(instance.shifts):
        return with_shown_times(plain, [(shift.start, shift.end) for shift in instance.shifts])
    return plain


def with_binding_times(instance: Instance) -> Instance:
    """Without its clock times, if .json or .xlsx would make a rule of them that it lacks."""
    instance = as_ordinary(instance)
    if not _has_labels_for_times(instance):
        return instance
    return replace(
        instance, shifts=tuple(s._replace(start=None, end=None) for s in instance.shifts)
    )


def _has_labels_for_times(instance: Instance) -> bool:
    """So has one of `.ros`, whose own rules say what may follow what."""
    return may_overlap(instance) and not any(isinstance(r, OnePlace) for r in instance.stated)


def rules_left(instance: Instance) -> Iterator[str]:
    """What such a format cannot hold of an instance."""
    if labels := [*dict.fromkeys(rule.label for rule in beyond_benchmark(instance))]:
        yield f"these rules: {few_of(labels, most=30)}"
    if people := [employee.name for employee in instance.employees if employee.history]:
        yield f"the history of {few_of(people)}"


def labels_lost(instance: Instance, target: Path) -> Iterator[str]:
    """A note on what the target's format leaves out, although the problem stays the same."""
    keeps_times = target.suffix.lower() == ".ros" and has_own_times(instance.shifts)
    held = {
        "the names of rules": any(rule.name for rule in instance.rules),
        "groups": bool(instance.groups),
        "the minutes of leave": any(employee.leave_minutes for employee in instance.employees),
        "carried totals": any(employee.carried for employee in instance.employees),
        "clock times": not keeps_times and any(s.start is not None for s in instance.shifts),
        "the time zone": bool(instance.time_zone),
        "which shifts are combinations": instance.singles != instance.work,
        "posts": any(shift.post for shift in instance.shifts),
    }
    if target.suffix.lower() in WHOLE_MODEL and _has_labels_for_times(instance):
        yield "The clock times are left out: with them, shifts could no longer overlap as they may."
    lost = [what for what, is_held in held.items() if is_held]
    if lost and target.suffix.lower() not in WHOLE_MODEL:
        yield f"Only .json and .xlsx hold {listed(lost)}. People's limits keep what they mean."
