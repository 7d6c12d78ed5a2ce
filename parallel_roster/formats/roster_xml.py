"""Reads and writes `.roster` XML, the solution format of the benchmark and of Roster Booster."""

import re
from collections.abc import Iterator
from html import escape

from parallel_roster.formats.dates import Horizon, readings
from parallel_roster.formats.fields import Field
from parallel_roster.formats.mistakes import BAD
from parallel_roster.formats.names import names_of
from parallel_roster.formats.xml_tree import Element
from parallel_roster.problem.instance import Instance
from parallel_roster.problem.roster import OFF, Roster, empty_roster

_PERIOD = re.compile(r"([0-9]{1,4}) days(?: from ([0-9-]{10}))?")


def format_roster_xml(instance: Instance, roster: Roster) -> bytes:
    lines = [
        '<?xml version="1.0" encoding="UTF-8"?>',
        '<Roster xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"'
        ' xsi:noNamespaceSchemaLocation="Roster.xsd">',
        f"  <!-- {instance.days} days{f' from {instance.start}' if instance.start else ''} -->",
        f"  <SchedulingPeriodFile>{escape(instance.name)}.ros</SchedulingPeriodFile>",
    ]
    shifts = [escape(shift.name) for shift in instance.shifts]
    for employee, row in zip(instance.employees, roster.tolist(), strict=True):
        lines.append(f'  <Employee ID="{escape(employee.name)}">')
        lines += (
            f"    <Assign><Day>{day}</Day><Shift>{shifts[shift]}</Shift></Assign>"
            for day, shift in enumerate(row)
            if shift != OFF
        )
        lines.append("  </Employee>")
    return "\n".join([*lines, "</Roster>", ""]).encode(errors="replace")


def parse_roster_xml(root: Element, instance: Instance) -> Roster:
    """An employee that the file leaves out has every day off."""
    employees, shifts = names_of(instance)
    roster, horizon = empty_roster(instance), Horizon(instance.days, instance.start)
    require_same_period(root, horizon)
    for element in root.all("Employee"):
        employees.index(element.attribute("ID"))
    for name, day, given in assignments(root, horizon):
        if given.text == "-" and shifts.find("-") is None:
            continue
        employee, shift = employees.find(name.text), shifts.index(given)
        if employee is not None and BAD not in (shift, day):
            if roster[employee, day] != OFF:
                given.place.report(f"employee {name} has two shifts on day {day}")
            roster[employee, day] = shift
    root.place.source.raise_mistakes()
    return roster


def assignments(root: Element, horizon: Horizon) -> Iterator[tuple[Field, int, Field]]:
    """Each one's employee, day and shift."""
    for element in root.children:
        if not element.named("Employee"):
            if any(inner.named("Assign") for inner in (element, *element.descendants())):
                element.place.report(f"expected <Employee> here, not <{element.tag}>")
            continue
        name = element.attribute("ID")
        for assign in element.children:
            if assign.named("Assign"):
                yield name, assign.day(horizon), assign.one("Shift").content
            elif assign.children:
                assign.place.report(f"expected <Assign> here, not <{assign.tag}>")


def require_same_period(root: Element, horizon: Horizon) -> None:
    stated = stated_horizon(root) or horizon
    if stated.days != horizon.days or len({stated.start, horizon.start} - {None}) > 1:
        raise root.place.error(f"holds {stated}, and the instance has {horizon}")


def stated_horizon(root: Element) -> Horizon | None:
    """The format has no place for the period, so our files give it in a comment."""
    match = _PERIOD.fullmatch(root.first_comment.strip())
    return match and Horizon(int(match[1]), next(iter(readings(match[2] or "")), None))
