"""Who can take a shift, for people and as JSON."""

from typing import Any

from parallel_roster.problem.combinations import JOINT
from parallel_roster.problem.instance import OFF, Instance
from parallel_roster.problem.mending.replanning import Change
from parallel_roster.problem.mending.takers import ADD, MOVE, TAKE, Option, Takers
from parallel_roster.problem.validator import Violation


def takers_facts(takers: Takers) -> dict[str, Any]:
    """Under the JSON keys of `who-can`."""
    return {
        "cost": takers.cost,
        "options": [
            option._asdict() | {"changes": [change._asdict() for change in option.changes]}
            for option in takers.options
        ],
        "refusals": {name: violation._asdict() for name, violation in takers.refusals.items()},
    }


def takers_lines(instance: Instance, takers: Takers, day: int, most: int | None) -> list[str]:
    """The options by number, with what each adds to the cost, and then who cannot and why."""
    lines = [f"The roster costs {takers.cost:,} now. These would work:"]
    for number, option in enumerate(takers.options[:most], 1):
        rise, words = option.cost - takers.cost, option_words(instance, option, day)
        lines.append(f"{number:>4}. {rise:>+7,}  {words}")
    if more := len(takers.options) - len(lines) + 1:
        lines.append(f"      and {more:,} dearer ones, which --all lists")
    if not takers.options:
        lines = ["Nobody can take it without breaking a hard rule. A replan may find a way."]
    lines += ["These cannot:"] * bool(takers.refusals)
    return lines + [f"  {refusal_words(instance, *own, day)}" for own in takers.refusals.items()]


def refusal_words(instance: Instance, name: str, violation: Violation, day: int) -> str:
    """What would be wrong if this person took the shift of that day."""
    cause = violation._replace(employee=violation.employee * (violation.employee != name))
    cause = cause._replace(day=None if cause.day == day else cause.day)
    return f"{name}: {cause.describe(instance.day_name).removeprefix(': ')}"


def option_words(instance: Instance, option: Option, day: int) -> str:
    """Such as "Ann takes it, and gives N on 2027-03-09 in return"."""
    own = {change.day: change for change in option.changes if change.employee == option.employee}
    if option.kind == TAKE:
        return f"{option.employee} takes it, on a free day"
    if option.kind == ADD:
        return f"{option.employee} takes it, beside {own[day].old}"
    if option.kind == MOVE:
        return f"{option.employee} moves to it from {_given_up(instance, own[day])}"
    other = next((when for when in own if when != day), day)
    given = _given_up(instance, own[other])
    when = "that day" if other == day else f"on {instance.day_name(other)}"
    return f"{option.employee} takes it, and gives {given} {when} in return"


def _given_up(instance: Instance, change: Change) -> str | None:
    """The duties that the change takes away, which may be a part of a combination."""
    cells = {instance.shift_name(cell): cell for cell in (*instance.work, OFF)}
    kept = instance.parts_of(cells[change.new])
    gone = (part for part in instance.parts_of(cells[change.old]) if part not in kept)
    return JOINT.join(instance.shifts[part].name for part in gone) or change.old
