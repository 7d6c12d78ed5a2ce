"""What the page may ask of a desk. Each action returns what to tell besides the new state."""

import base64
import binascii
import warnings
from collections.abc import Callable

from parallel_roster.formats.next_period.workbook import write_next_workbook
from parallel_roster.formats.rosters import parse_roster
from parallel_roster.planner.desk import Desk
from parallel_roster.planner.edits import acceptance_of, changes_of, part, text, within
from parallel_roster.planner.folder import Folder
from parallel_roster.planner.view import Json
from parallel_roster.problem.errors import InputError
from parallel_roster.problem.instance import OFF
from parallel_roster.problem.mending.replanning import with_pins
from parallel_roster.problem.mending.takers import takers_of
from parallel_roster.reports.takers import option_words, refusal_words

LONGEST_PLAN_SECONDS = 3600
MOST_OPTIONS = 60

Action = Callable[[Folder, Desk, Json], Json | None]


def _revision(desk: Desk, request: Json, with_proposal: bool = False) -> int:
    return desk.revision_for(part(request, "version", str), with_proposal)


def edit(_: Folder, desk: Desk, request: Json) -> None:
    """Sets some marks, as one step."""
    revision, changes = _revision(desk, request), changes_of(request, desk.book)
    if any(spot.layer in ("leave", "wish") for spot in changes):  # it must read with them
        merged = {**desk.marks, **changes}
        desk.book.instance({spot: value for spot, value in merged.items() if value is not None})
    desk.store.step(revision, text(request, "words"), changes)


def accept(_: Folder, desk: Desk, request: Json) -> None:
    """Accepts a breach, or takes that back."""
    revision = _revision(desk, request)
    desk.store.step(revision, "accepting", acceptance_of(request, desk.book, desk.marks))


def retrace(_: Folder, desk: Desk, request: Json) -> None:
    """Undoes a step, or redoes one."""
    desk.store.retrace(_revision(desk, request), part(request, "back", bool))


def keep(_: Folder, desk: Desk, request: Json) -> None:
    """Sets the first day that planning may change."""
    revision, dates = _revision(desk, request), desk.book.dates
    desk.store.step(revision, "", {}, first_open_date=dates[within(request.get("day"), len(dates))])


def plan(_: Folder, desk: Desk, request: Json) -> None:
    """Starts planning, or mending."""
    _revision(desk, request)
    seconds = within(request.get("seconds"), LONGEST_PLAN_SECONDS + 1, first=1)
    desk.plan(seconds, part(request, "is_mending", bool))


def stop(_: Folder, desk: Desk, request: Json) -> None:
    """Stops that."""
    desk.stop()


def settle(_: Folder, desk: Desk, request: Json) -> None:
    """Uses the proposed roster, or discards it."""
    desk.settle(_revision(desk, request, with_proposal=True), part(request, "is_accepted", bool))


def publish(_: Folder, desk: Desk, request: Json) -> None:
    """Fixes a version."""
    desk.publish(_revision(desk, request))


def takers(_: Folder, desk: Desk, request: Json) -> Json:
    """Who can take the duty of a `person` on a `day`, or else one more `shift`."""
    _revision(desk, request)
    instance, roster, giver = (
        with_pins(desk.instance, desk.pins),
        desk.roster,
        request.get("person"),
    )
    day = within(request.get("day"), instance.days)
    if giver is None:
        duty = within(request.get("shift"), len(instance.shifts))
    elif (duty := int(roster[within(giver, len(roster)), day])) == OFF:
        raise InputError("That is a day off, so there is nothing to take.")
    found, cell_of = (
        takers_of(instance, roster, day, duty, giver, desk.first_open_day),
        desk.book.cell_of,
    )
    options = [
        {
            "words": option_words(instance, option, day),
            "rise": option.cost - found.cost,
            "cells": [
                (instance.index_of[c.employee], c.day, cell_of.get(c.new or "", OFF))
                for c in option.changes
            ],
        }
        for option in found.options[:MOST_OPTIONS]
    ]
    refusals = [
        refusal_words(instance, name, violation, day) for name, violation in found.refusals.items()
    ]
    return {"options": options, "refusals": refusals}


def load(_: Folder, desk: Desk, request: Json) -> Json:
    """Takes the roster from a file that the planner has, such as one of the command line's."""
    revision = _revision(desk, request)
    try:
        content = base64.b64decode(part(request, "content", str), validate=True)
    except (binascii.Error, ValueError):
        raise InputError("The file did not arrive whole.") from None
    with warnings.catch_warnings(record=True, action="always") as caught:
        roster = parse_roster(content, text(request, "name"), desk.instance)
    desk.store.step(revision, "loading a roster", desk.changes_to(roster))
    return {"notes": [str(warning.message) for warning in caught or ()]}


def go_on(folder: Folder, desk: Desk, request: Json) -> Json:
    """Writes the next period's workbook."""
    _revision(desk, request)
    target = folder.new_path(text(request, "name"))
    with warnings.catch_warnings(record=True, action="always") as caught:
        write_next_workbook(desk.path, desk.instance, desk.roster, target)
    notes = (str(warning.message).removeprefix(f"{target}: ") for warning in caught or ())
    return {"name": target.name, "notes": [*notes]}


ACTIONS: dict[str, Action] = {
    action.__name__: action
    for action in (edit, accept, retrace, keep, plan, stop, settle, publish, takers, load, go_on)
}
