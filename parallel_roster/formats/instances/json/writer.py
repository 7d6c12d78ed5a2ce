"""Writes an instance as JSON, with one line for each shift, person and rule."""

import json
from collections.abc import Iterator
from datetime import timedelta
from typing import Any

from parallel_roster.formats.common.dates import DEFAULT_START
from parallel_roster.formats.instances.json.leave import DAY_OFF, STUDY, shared_free_days
from parallel_roster.formats.instances.json.plain_rules import as_stated
from parallel_roster.formats.instances.json.reader import SECTIONS
from parallel_roster.formats.instances.json.selectors import (
    RESERVED,
    SelectorSpeller,
    implied_by_absence,
)
from parallel_roster.formats.instances.json.structure import VERSION
from parallel_roster.problem.clock import time_words
from parallel_roster.problem.core import Acceptance
from parallel_roster.problem.instance import Employee, Instance
from parallel_roster.problem.rule_keys import Json, keys_of
from parallel_roster.problem.rules.absence import Absence
from parallel_roster.problem.rules.between.timed_cover import TimedCover
from parallel_roster.problem.rules.employment import employment_of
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
    lists: dict[str, list[Any]] = {
        "shifts": [*_shifts(instance)],
        "combinations": _combinations(instance),
        "staff": [_person(instance, employee) for employee in instance.employees],
        **{section: [] for section in ("leave", *SECTIONS)},
    }
    lists["accepted"] = [_accepted(instance, speller, one) for one in instance.accepted]
    for section, entry in _free_days(instance, speller):
        lists[section].append(entry)
    for rule in (*as_stated(instance), *(one for one in instance.stated if not one.is_implied)):
        keys = keys_of(rule, speller, implied)
        if isinstance(rule, SickLeave):
            lists["leave"].append({"kind": rule.kind} | keys)
        elif isinstance(rule, Absence):
            lists["leave"].append(({"kind": STUDY} if keys.pop("study", False) else {}) | keys)
        elif isinstance(rule, TimedCover):
            lists["cover"].append(keys)
        elif rule.kind in SECTIONS:
            lists[rule.kind].append(keys)
        else:
            name = {"name": rule.name} if rule.name else {}
            lists["rules"].append(name | {"kind": rule.kind} | keys)
    start = instance.start or DEFAULT_START
    parts = [f' "version": {VERSION}', f' "start": "{start}"', f' "days": {instance.days}']
    parts += [f' "time_zone": "{instance.time_zone}"'] * bool(instance.time_zone)
    parts += [f' "ward": {json.dumps(instance.ward, ensure_ascii=False)}'] * bool(instance.ward)
    for key, entries in lists.items():
        if lines := ",\n".join(f"  {json.dumps(entry, ensure_ascii=False)}" for entry in entries):
            parts.append(f' "{key}": [\n{lines}\n ]')
    return ("{\n" + ",\n".join(parts) + "\n}\n").encode()


def _shifts(instance: Instance) -> Iterator[Json]:
    for cells in instance.by_shift(instance.singles):
        first = instance.shifts[min(cells)]
        posts = {"posts": [instance.shifts[c].post for c in sorted(cells)]} if first.base else {}
        times = (("start", first.start), ("end", first.end))
        clock = {key: time_words(at) for key, at in times if at is not None}
        yield {"name": first.base or first.name, "minutes": first.minutes, **clock, **posts}


def _person(instance: Instance, employee: Employee) -> Json:
    entry: Json = {"name": employee.name}
    if employee.groups:
        entry["groups"] = employee.groups
    if lacking := lacking_posts(instance, contract_of(instance, employee)):
        posts = dict.fromkeys(shift.post for shift in instance.shifts if shift.post)
        entry["posts"] = [post for post in posts if post not in lacking]
    if rule := employment_of(instance, employee):
        days = {"start": rule.first} if rule.first >= 0 else {}
        days |= {"end": rule.last} if rule.last < instance.days else {}
        start = instance.start or DEFAULT_START
        entry |= {key: str(start + timedelta(day)) for key, day in days.items()}
    if employee.history:
        entry["history"] = [instance.shift_name(cell) or "off" for cell in employee.history]
    if employee.carried:
        entry["carried"] = dict(employee.carried)
    return entry


def _accepted(instance: Instance, speller: SelectorSpeller, acceptance: Acceptance) -> Json:
    rule, employee, day = acceptance
    who = {} if employee is None else {"employee": instance.employees[employee].name}
    return {"rule": rule, **who, **({} if day is None else {"day": speller.day(day)})}


def _combinations(instance: Instance) -> list[list[str]]:
    return [[instance.shifts[part].name for part in s.parts] for s in instance.shifts if s.parts]


def _free_days(instance: Instance, speller: SelectorSpeller) -> Iterator[tuple[str, Json]]:
    for kind, minutes, staff, days in shared_free_days(instance):
        entry: Json = {"staff": speller.staff(staff), "days": speller.days(days)}
        if kind == DAY_OFF:
            yield "requests", entry | {"wanted": False}
        else:
            entry = ({"kind": kind} if kind == STUDY else {}) | entry
            yield "leave", entry | ({"minutes": minutes} if minutes else {})
