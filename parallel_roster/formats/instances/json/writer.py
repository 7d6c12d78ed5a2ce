"""Writes an instance as JSON, with one line for each shift, person and rule."""

import json
from collections import defaultdict
from collections.abc import Iterator

from parallel_roster.formats.common.dates import DEFAULT_START
from parallel_roster.formats.instances.json.plain_rules import as_stated, compact_days
from parallel_roster.formats.instances.json.reader import SECTIONS
from parallel_roster.formats.instances.json.selectors import (
    RESERVED,
    SelectorSpeller,
    implied_by_absence,
)
from parallel_roster.formats.instances.json.structure import VERSION
from parallel_roster.problem.instance import Employee, Instance
from parallel_roster.problem.rule_keys import Json, keys_of
from parallel_roster.problem.rules.sick import SickLeave
from parallel_roster.problem.terms import contract_of, lacking_posts


def json_obstacles(instance: Instance) -> Iterator[str]:
    """What the format cannot hold."""
    for shift in instance.shifts:
        if (name := shift.base or shift.name) in RESERVED:
            yield f"the shift name {name!r}, which has a meaning of its own there"


def format_json(instance: Instance) -> bytes:
    """The file's content. An instance without dates is given some."""
    speller, implied = SelectorSpeller(instance), implied_by_absence(instance)
    lists: dict[str, list[Json]] = {
        "shifts": [*_shifts(instance)],
        "staff": [_person(instance, employee) for employee in instance.employees],
        "leave": [*_leave(instance, speller)],
        **{section: [] for section in SECTIONS},
    }
    for rule in (*as_stated(instance), *instance.stated):
        keys = keys_of(rule, speller, implied)
        if isinstance(rule, SickLeave):
            lists["leave"].append({"kind": rule.kind} | keys)
        elif rule.kind in SECTIONS:
            lists[rule.kind].append(keys)
        else:
            name = {"name": rule.name} if rule.name else {}
            lists["rules"].append(name | {"kind": rule.kind} | keys)
    start = instance.start or DEFAULT_START
    parts = [f' "version": {VERSION}', f' "start": "{start}"', f' "days": {instance.days}']
    for key, entries in lists.items():
        if lines := ",\n".join(f"  {json.dumps(entry, ensure_ascii=False)}" for entry in entries):
            parts.append(f' "{key}": [\n{lines}\n ]')
    return ("{\n" + ",\n".join(parts) + "\n}\n").encode()


def _shifts(instance: Instance) -> Iterator[Json]:
    for cells in instance.by_shift(instance.work):
        first = instance.shifts[min(cells)]
        posts = {"posts": [instance.shifts[c].post for c in sorted(cells)]} if first.base else {}
        times = (("start", first.start), ("end", first.end))
        clock = {key: f"{at // 60:02}:{at % 60:02}" for key, at in times if at is not None}
        yield {"name": first.base or first.name, "minutes": first.minutes, **clock, **posts}


def _person(instance: Instance, employee: Employee) -> Json:
    entry: Json = {"name": employee.name}
    if employee.groups:
        entry["groups"] = employee.groups
    if lacking := lacking_posts(instance, contract_of(instance, employee)):
        posts = dict.fromkeys(shift.post for shift in instance.shifts if shift.post)
        entry["posts"] = [post for post in posts if post not in lacking]
    if employee.history:
        entry["history"] = [instance.shift_name(cell) or "off" for cell in employee.history]
    if employee.carried:
        entry["carried"] = dict(employee.carried)
    return entry


def _leave(instance: Instance, speller: SelectorSpeller) -> Iterator[Json]:
    people = defaultdict[tuple[int, frozenset[int]], list[int]](list)
    for index, employee in enumerate(instance.employees):
        worth, days = dict(employee.leave_minutes), defaultdict[int, set[int]](set)
        for day in contract_of(instance, employee).days_off:
            days[worth.get(day, 0)].add(day)
        for minutes, on in days.items():
            people[minutes, frozenset(on)].append(index)
    for (minutes, away), staff in people.items():
        when = speller.days(compact_days(away, instance.days))
        entry: Json = {"staff": speller.staff(tuple(staff)), "days": when}
        yield entry | ({"minutes": minutes} if minutes else {})
