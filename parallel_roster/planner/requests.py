"""Checks what the page sends, and turns it into marks."""

import json
from typing import Any, TypeVar

from parallel_roster.planner import store
from parallel_roster.planner.book import DAY_OFF, LEAVE_KINDS
from parallel_roster.planner.marks import Marks
from parallel_roster.planner.store import MarkChanges, Spot
from parallel_roster.problem.errors import InputError
from parallel_roster.problem.instance import OFF
from parallel_roster.problem.limits import MAX_NAME_LENGTH
from parallel_roster.problem.rule_keys import Json
from parallel_roster.problem.rules.one_place import OnePlace

_Value = TypeVar("_Value")
_OF_CELLS = (store.SHIFT, store.PIN, store.LEAVE, store.WISH)


def part(request: Json, key: str, kind: type[_Value]) -> _Value:
    """One that must be there, and of just that type."""
    if type(value := request.get(key)) is not kind:
        raise InputError(f"The request lacks a proper {key!r}.")
    return value


def within(value: Any, end: int, first: int = 0) -> int:
    """A whole number that was sent."""
    if type(value) is not int or not first <= value < end:
        raise InputError("The request names a person, a day, a shift or a time that is not there.")
    return value


def line(request: Json, key: str) -> str:
    """A text, cut down to one short line."""
    letters = part(request, key, str)[:MAX_NAME_LENGTH]
    return "".join(letter if letter.isprintable() else " " for letter in letters)


def changes_of(request: Json, marks: Marks) -> MarkChanges:
    """Each of its `marks` is a layer, a person, a day, and a value or null to remove it.

    The value is a cell, or for leave an index into LEAVE_KINDS. A pin takes the cell that is there.
    """
    changes: dict[Spot, str | None] = {}
    (people, days), book = marks.roster.shape, marks.book
    for mark in part(request, "marks", list):
        if type(mark) is not list or len(mark) != 4 or mark[0] not in _OF_CELLS:
            raise InputError("The request has a mark that cannot be read.")
        layer, person, day, value = mark
        spot = book.spot(layer, within(person, people), within(day, days))
        if value is None:
            changes[spot] = None
        elif layer == store.LEAVE:
            changes[spot] = LEAVE_KINDS[within(value, len(LEAVE_KINDS))]
        else:
            cell = int(marks.roster[person, day]) if layer == store.PIN else value
            name = book.plain.shift_name(within(cell, len(book.plain.shifts), OFF))
            changes[spot] = name or (None if layer == store.SHIFT else DAY_OFF)
    return changes


def acceptance_of(request: Json, marks: Marks) -> MarkChanges:
    """Accepts a breach of a `rule` from `day` to `last`, by a `person` or nobody; or no longer."""
    staff, dates = marks.unwished.employees, marks.book.dates
    who, rule = request.get("person"), part(request, "rule", str)
    if rule == OnePlace.kind:
        raise InputError("Nobody can be in two places at once, so that cannot be accepted.")
    if all(rule != known.label for known in marks.unwished.rules):
        raise InputError("There is no such rule.")
    name = "" if who is None else staff[within(who, len(staff))].name
    first, last = (within(request.get(key), len(dates)) for key in ("day", "last"))
    spots = [Spot(store.ACCEPTED, name, date) for date in dates[first : max(first, last) + 1]]
    rules = {spot: {*json.loads(marks.added.get(spot, "[]"))} for spot in spots}
    if part(request, "is_accepted", bool):
        return {spots[0]: json.dumps(sorted(rules[spots[0]] | {rule}))}
    if not (left := {spot: own - {rule} for spot, own in rules.items() if rule in own}):
        raise InputError("This is accepted in the workbook, on its sheet 'Accepted'.")
    return {spot: json.dumps(sorted(own)) if own else None for spot, own in left.items()}
