"""Writes instances in the text format of the Nottingham benchmark."""

import csv
import io
from collections.abc import Iterable, Iterator

from parallel_roster.formats.common.dates import WEEKDAYS
from parallel_roster.formats.instances.text_sections import END_MARK, SECTIONS
from parallel_roster.problem.instance import Instance
from parallel_roster.problem.terms import ANY_SHIFT, terms_of

_HEADINGS = (
    "Days, from a Monday",
    "ShiftID, Length in minutes, Shifts which cannot follow it",
    "ID, MaxShifts, MaxTotalMinutes, MinTotalMinutes, MaxConsecutiveShifts, MinConsecutiveShifts, "
    "MinConsecutiveDaysOff, MaxWeekends",
    "EmployeeID, Days",
    "EmployeeID, Day, ShiftID, Weight",
    "EmployeeID, Day, ShiftID, Weight",
    "Day, ShiftID, Requirement, Weight for under, Weight for over",
)


def text_obstacles(instance: Instance) -> Iterator[str]:
    """Says what in the instance the benchmark's text format could not hold."""
    if instance.first_weekday:
        yield f"a start on a {WEEKDAYS[instance.first_weekday]}: its day 0 is always a Monday"
    if wish := next((w for w in terms_of(instance).on_requests if w.shift == ANY_SHIFT), None):
        who, day = instance.employees[wish.employee].name, instance.day_name(wish.day)
        yield f"a wish for any shift, such as that of {who!r} for {day}"
    for name in instance.names:
        if name.startswith("#") or name.upper().startswith("SECTION_") or not name.strip('",; '):
            yield f"the name {name!r}, which would be taken for a comment or a heading"
    for name, *_ in instance.shifts:
        if "|" in name:
            yield f"the shift name {name!r}, since '|' separates shifts"


def format_text(instance: Instance) -> bytes:
    """The instance as a file in the benchmark's text format."""
    text = io.StringIO()
    for section, heading, rows in zip(SECTIONS, _HEADINGS, _sections(instance), strict=True):
        text.write(f"{section}\n# {heading}\n")
        csv.writer(text, lineterminator="\n").writerows([*rows, ()])
    if len(terms_of(instance).cover) < instance.days * len(instance.shifts):
        text.write(f"{END_MARK}\n")
    return text.getvalue().encode()


def _sections(instance: Instance) -> Iterator[Iterable[Iterable[object]]]:
    shifts = [shift.name for shift in instance.shifts]
    staff = [employee.name for employee in instance.employees]
    terms = terms_of(instance)
    contracts = [*zip(staff, terms.contracts, strict=True)]
    yield [[instance.days]]
    yield (
        (name, minutes, "|".join(shifts[index] for index in banned))
        for (name, minutes, *_), banned in zip(instance.shifts, terms.not_followed_by, strict=True)
    )
    yield (
        (name, "|".join(map("{}={}".format, shifts, caps)), *limits)
        for name, (caps, *limits, _) in contracts
    )
    yield ((name, *contract.days_off) for name, contract in contracts if contract.days_off)
    for requests in (terms.on_requests, terms.off_requests):
        yield ((staff[who], day, shifts[shift], weight) for who, day, shift, weight in requests)
    yield ((day, shifts[shift], *numbers) for day, shift, *numbers in terms.cover)
