"""What the page may ask of a desk. Each action returns what to tell besides the new state."""

import base64
import warnings
from collections.abc import Callable

import click

from parallel_roster.formats.next_period.workbook import write_next_workbook
from parallel_roster.formats.rosters import parse_roster
from parallel_roster.planner.desk import Desk
from parallel_roster.planner.folder import new_path
from parallel_roster.planner.planning import Planning
from parallel_roster.planner.requests import acceptance_of, changes_of, line, part, within
from parallel_roster.planner.view.takers import takers_view
from parallel_roster.problem.errors import InputError
from parallel_roster.problem.instance import OFF
from parallel_roster.problem.mending.replanning import with_pins
from parallel_roster.problem.mending.takers import takers_of
from parallel_roster.problem.rule_keys import Json

LONGEST_PLAN_SECONDS = 3600


def perform(name: str, desk: Desk, request: Json) -> Json | None:
    """Does one of the ACTIONS, unless it was meant for another `version` than the desk's."""
    if name not in (stop.__name__, open_workbook.__name__):
        desk.admit(part(request, "version", str), with_proposal=name == settle.__name__)
    return ACTIONS[name](desk, request)


def edit(desk: Desk, request: Json) -> None:
    """Sets some marks, as one step."""
    changes = changes_of(request, desk.marks)
    after = {**desk.marks.added, **changes}
    # Leave that the workbook cannot take is refused before it is stored.
    desk.marks.book.with_leave({spot: value for spot, value in after.items() if value is not None})
    desk.step(line(request, "words"), changes)


def accept(desk: Desk, request: Json) -> None:
    """Accepts a breach, or takes that back."""
    desk.step(line(request, "words"), acceptance_of(request, desk.marks))


def forget(desk: Desk, request: Json) -> None:
    """Removes the marks that no longer apply."""
    desk.step("forgetting what no longer applies", dict.fromkeys(desk.marks.lapsed))


def retrace(desk: Desk, request: Json) -> None:
    """Undoes a step, or redoes one."""
    desk.retrace(part(request, "back", bool))


def open_from(desk: Desk, request: Json) -> None:
    """Sets the first day that planning may change."""
    desk.open_from(within(request.get("day"), len(desk.marks.book.dates)))


def plan(desk: Desk, request: Json) -> None:
    """Starts planning, or mending."""
    seconds = within(request.get("seconds"), LONGEST_PLAN_SECONDS + 1, first=1)
    Planning(desk, seconds, part(request, "is_mending", bool)).start()


def stop(desk: Desk, request: Json) -> None:
    """Stops that."""
    if desk.is_planning:
        desk.progress["is_stopping"] = True
        desk.stopping.set()


def settle(desk: Desk, request: Json) -> None:
    """Uses the proposed roster, or discards it."""
    desk.settle(part(request, "is_accepted", bool))


def publish(desk: Desk, request: Json) -> None:
    """Fixes a version."""
    desk.publish()


def takers(desk: Desk, request: Json) -> Json:
    """Who can take the duty of a `person` on a `day`, or else one more `shift`."""
    marks, giver = desk.marks, request.get("person")
    instance, roster = with_pins(marks.instance, marks.pins), marks.roster
    day = within(request.get("day"), instance.days)
    if giver is None:
        duty = within(request.get("shift"), len(instance.shifts))
    elif (duty := int(roster[within(giver, len(roster)), day])) == OFF:
        raise InputError("That is a day off, so there is nothing to take.")
    found = takers_of(instance, roster, day, duty, giver, desk.first_open_day)
    return takers_view(instance, found, day)


def load(desk: Desk, request: Json) -> Json:
    """Takes the roster from a file that the planner has, such as one of the command line's."""
    try:
        content = base64.b64decode(part(request, "content", str), validate=True)
    except ValueError:
        raise InputError("The file did not arrive whole.") from None
    with warnings.catch_warnings(record=True, action="always") as caught:
        roster = parse_roster(content, name := line(request, "name"), desk.marks.instance)
    desk.step(f"loading {name}", desk.marks.changes_to(roster))
    return {"notes": [str(warning.message) for warning in caught or ()]}


def go_on(desk: Desk, request: Json) -> Json:
    """Writes the next period's workbook."""
    marks, target = desk.marks, new_path(desk.path.parent, line(request, "name"))
    # The first layout is checked against its instance, and has no balances for leave to count in.
    instance = marks.book.plain if marks.book.is_first_layout else marks.instance
    with warnings.catch_warnings(record=True, action="always") as caught:
        write_next_workbook(desk.path, instance, marks.roster, target)
    return {"name": target.name, "notes": [str(warning.message) for warning in caught or ()]}


def open_workbook(desk: Desk, request: Json) -> Json:
    """Hands the workbook to this computer's spreadsheet program."""
    if click.launch(str(desk.path)):
        raise InputError(f"No program could be started. Open {desk.path} yourself.")
    return {"path": str(desk.path)}


ACTIONS: dict[str, Callable[[Desk, Json], Json | None]] = {
    action.__name__: action
    for action in (
        *(edit, accept, forget, retrace, open_from),
        *(plan, stop, settle, takers),
        *(publish, load, go_on, open_workbook),
    )
}
