"""Takes an instance or a roster to another format, and makes sure that it arrived unchanged."""

from collections import Counter
from collections.abc import Iterator
from dataclasses import replace
from pathlib import Path

from parallel_roster.formats.common.dates import DEFAULT_START
from parallel_roster.formats.instances.long_cells import with_short_rules
from parallel_roster.formats.instances.older_formats import (
    labels_lost,
    with_binding_times,
    without_labels,
)
from parallel_roster.formats.instances.reading import format_instance, parse_instance
from parallel_roster.formats.instances.ros.shift_times import has_own_times
from parallel_roster.formats.rosters import format_roster, parse_roster
from parallel_roster.problem.contracts import normalised
from parallel_roster.problem.errors import InputError
from parallel_roster.problem.instance import Instance
from parallel_roster.problem.mending.replanning import with_history
from parallel_roster.problem.roster import RosterArray
from parallel_roster.problem.rules.base import Rule
from parallel_roster.problem.terms import terms_of, with_terms


def converted_instance(instance: Instance, target: Path) -> bytes:
    """The instance in the format of `target`. Refused unless it reads back the same."""
    content = format_instance(instance, target)
    again = parse_instance(content, f"{target} (not written)", instance.name)
    timed = with_binding_times(instance)
    if target.suffix.lower() == ".json":
        is_same = _in_file_order(again) == _in_file_order(normalised(timed))
    elif target.suffix.lower() == ".xlsx":
        is_same = _in_any_order(again) == _in_any_order(normalised(with_short_rules(timed)))
    else:
        is_same = again == without_labels(instance)
    if not is_same:
        raise InputError(f"{target}: not written, as it would not read back as the same problem")
    return content


def _in_file_order(instance: Instance) -> Instance:
    """Without the differences that JSON does not keep, none of which changes the problem."""
    if len(instance.shifts) == 1:  # so that any shift is that shift
        terms = terms_of(instance)
        wishes = tuple(wish._replace(shift=0) for wish in terms.on_requests)
        instance = with_terms(instance, terms._replace(on_requests=wishes))
    instance = with_history(instance, [employee.history for employee in instance.employees])
    rules = sorted(instance.rules, key=lambda rule: (rule.kind, rule.is_implied))
    return replace(instance, rules=tuple(rules))


def _in_any_order(instance: Instance) -> tuple[Instance, Counter[Rule]]:
    """A workbook spreads the rules of one kind over several sheets."""
    instance = _in_file_order(instance)
    return replace(instance, rules=()), Counter(instance.rules)


def converted_roster(instance: Instance, roster: RosterArray, target: Path) -> bytes:
    """The roster in the format of `target`. Refused unless it reads back the same."""
    content = format_roster(
        instance, roster, target.suffix, may_break_rules=True, folder=target.parent
    )
    if (parse_roster(content, f"{target} (not written)", instance) != roster).any():
        raise InputError(f"{target}: not written, as it would not read back as the same roster")
    return content


def side_effects(instance: Instance, source: Path, target: Path) -> Iterator[str]:
    """What a conversion drops or makes up, although the problem stays the same."""
    suffix = target.suffix.lower()
    yield from labels_lost(instance, target)
    if suffix == ".txt" and instance.start:
        yield f"The text format has no dates: day 0 is {instance.start}."
    if suffix != ".txt" and not instance.start:
        yield f"The instance has no dates, so it is written as beginning on {DEFAULT_START}."
    if suffix != ".xlsx" and instance.codes:
        yield "The sheet 'Codes' is left out, as only a workbook can hold it."
    if source.suffix.lower() == ".ros" and instance.stated:
        yield "Groups of shifts and of skills, and any minimum rest, are spelled out in the rules."
    elif source.suffix.lower() == ".ros":
        yield "The minimum rest is kept only as the successions that it forbids."
    if suffix == ".xlsx" and with_short_rules(instance) is not instance:
        yield "Rules whose people or days are too many for one cell are spread over several rows."
    if suffix == ".ros" and not has_own_times(instance.shifts):
        yield "The shifts' start times are made up; the successions are the instance's own."
