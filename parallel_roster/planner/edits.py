"""Checks what the page sends, and turns it into marks."""

import json
from collections.abc import Mapping
from typing import Any, TypeVar

from parallel_roster.planner import store
from parallel_roster.planner.book import DAY_OFF, LEAVE_KINDS, Book
from parallel_roster.planner.store import Spot
from parallel_roster.planner.view import Json
from parallel_roster.problem.errors import InputError
from parallel_roster.problem.instance import OFF
from parallel_roster.problem.limits import MAX_NAME_LENGTH
from parallel_roster.problem.rules.one_place import OnePlace

_Value = TypeVar("_Value")


def part(request: Json, key: str, kind: type[_Value]) -> _Value:
    """One that must be there, and of just that type."""
    if type(value := request.get(key)) is not kind:
        raise InputError(f"The request lacks a proper {key!r}.")
    return value


def within(value: Any, end: int, first: int = 0) -> int:
    """An index that was sent."""
    if type(value) is not int or not first <= value < end:
        raise InputError("The request names a person, a day or a shift that is not there.")
    return value


def text(request: Json, key: str) -> str:
    """A short line."""
    if len(value := part(request, key, str)) > MAX_NAME_LENGTH or not value.isprintable():
        raise InputError(f"The {key} must be one line of at most {MAX_NAME_LENGTH} letters.")
    return value


def changes_of(request: Json, book: Book) -> dict[Spot, str | None]:
    """Each of its `marks` is a layer, a person, a day, and a value or null to remove it."""
    changes, staff = {}, book.plain.employees
    for mark in part(request, "marks", list):
        if type(mark) is not list or len(mark) != 4 or mark[0] not in store.LAYERS[:-1]:
            raise InputError("The request has a mark that cannot be read.")
        layer, person, day, value = mark
        spot = Spot(
            layer, staff[within(person, len(staff))].name, book.dates[within(day, len(book.dates))]
        )
        changes[spot] = None if value is None else _value(layer, value, book)
    return changes


def acceptance_of(request: Json, book: Book, marks: Mapping[Spot, str]) -> dict[Spot, str | None]:
    """Accepts the breach of a `rule` on a `day`, by a `person` or nobody, or undoes that."""
    staff, who, rule = book.plain.employees, request.get("person"), part(request, "rule", str)
    if rule == OnePlace.kind:
        raise InputError("Nobody can be in two places at once, so that cannot be accepted.")
    name = "" if who is None else staff[within(who, len(staff))].name
    if part(request, "is_accepted", bool):
        if all(rule != known.label for known in book.instance(marks).rules):
            raise InputError("There is no such rule.")
        spot = Spot(store.ACCEPTED, name, book.dates[within(request.get("day"), len(book.dates))])
        return {spot: json.dumps(sorted({*json.loads(marks.get(spot, "[]")), rule}))}
    first, last = (book.dates[within(request.get(key), len(book.dates))] for key in ("day", "last"))
    own = {
        s: json.loads(v)
        for s, v in marks.items()
        if s[:2] == (store.ACCEPTED, name) and first <= s.date <= last
    }
    if not any(rule in rules for rules in own.values()):
        raise InputError("This is accepted in the workbook, on its sheet 'Accepted'.")
    left = {spot: [other for other in rules if other != rule] for spot, rules in own.items()}
    return {spot: json.dumps(rules) if rules else None for spot, rules in left.items()}


def _value(layer: str, value: Any, book: Book) -> str | None:
    if layer == store.PIN:
        return ""
    if layer == store.LEAVE:
        return LEAVE_KINDS[within(value, len(LEAVE_KINDS))]
    name = book.plain.shift_name(within(value, len(book.plain.shifts), OFF))
    return name or (DAY_OFF if layer == store.WISH else None)
