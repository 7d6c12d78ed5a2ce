"""Reads the two general limits of a `.ros` contract: on patterns, and on the workload."""

from collections.abc import Iterator
from typing import NamedTuple, TypedDict

from parallel_roster.formats.common.mistakes import BAD, Place
from parallel_roster.formats.common.names import Names
from parallel_roster.formats.common.xml_tree import Element
from parallel_roster.formats.instances.draft import weight
from parallel_roster.formats.instances.ros.subset import choice, given, refuse
from parallel_roster.formats.instances.ros.vocabulary import Vocabulary
from parallel_roster.problem.days import EVERY_DAY, WEEK, Days
from parallel_roster.problem.limits import MAX_NAME_LENGTH, MAX_PATTERN_DAYS, MAX_PATTERNS
from parallel_roster.problem.rule_keys import Cells
from parallel_roster.problem.rules.base import Rule
from parallel_roster.problem.rules.sequences.occurrences import Occurrences
from parallel_roster.problem.rules.sequences.pattern import Motif
from parallel_roster.problem.rules.workload import Workload


class Stated(NamedTuple):
    """A rule, and where the file states it."""

    rule: Rule
    place: Place


class _Limits(TypedDict):
    name: str
    cost: int | None
    min: int | None
    max: int | None
    squared: bool
    flat: bool


def match_rules(match: Element, vocabulary: Vocabulary) -> Iterator[Stated]:
    """The rules of a <Match>, as yet for nobody."""
    region, patterns = vocabulary.region(match), match.all("Pattern")
    if not 0 < len(patterns) <= MAX_PATTERNS:
        match.place.report(f"a <Match> needs 1 to {MAX_PATTERNS:,} patterns, not {len(patterns):,}")
    motifs = tuple(_motif(pattern, region, vocabulary) for pattern in patterns)
    for limits in _limits(match):
        yield Stated(Occurrences(patterns=motifs, **limits), match.place)


def workload_rules(units: Element, vocabulary: Vocabulary) -> Iterator[Stated]:
    """The rules of a <TimeUnits> in a <Workload>, as yet for nobody."""
    days = vocabulary.days(vocabulary.region(units), units.place)
    for limits in _limits(units):
        yield Stated(Workload(worth=vocabulary.shift_types.worth, days=days, **limits), units.place)


def label(element: Element) -> str:
    """Its <Label> or `label` as a rule's name: on one line, and no longer than a name may be."""
    field = next((part.content for part in given(element, "Label")), element.attribute("label"))
    name = " ".join(field.text.split())[:MAX_NAME_LENGTH].strip()
    if not name.isprintable():
        Names.declared("rule", [field._replace(text=name)])
    return name


def function(element: Element, *known: str) -> str:
    """How a weight grows with the miss, in lower case: "linear", or one of the others `known`."""
    name = element.attribute("function")
    if name.text.lower() not in ("", "linear", *known):
        refuse(element, f"the function {name} of <{element.tag}>")
    return name.text.lower() or "linear"


def _limits(rule: Element) -> list[_Limits]:
    """Those of its <Min> and <Max>: as one, if they have the same label and are charged alike."""
    least, most = choice(rule, "Min"), choice(rule, "Max")
    found = [_limit(side, rule) for side in (least, most) if side]
    if not found:
        rule.place.report(f"<{rule.tag}> sets no limit: give <Min>, <Max> or both")
    if len(found) == 2:
        low, high = found[0]["min"] or 0, found[1]["max"] or 0
        if low > high != BAD and found[0]["cost"] is found[1]["cost"] is None:
            rule.place.report(f"the minimum of {low:,} is above the maximum of {high:,}")
        both: _Limits = {**found[0], "max": high}
        if low <= high and both == {**found[1], "min": low}:
            return [both]
    return found


def _limit(side: Element, rule: Element) -> _Limits:
    count, charge = side.one("Count").content.number("the <Count>"), choice(side, "Weight")
    growth = function(charge, "quadratic", "constant", "constraint") if charge else "constraint"
    return _Limits(
        name=label(side) or label(rule),
        cost=weight(charge.content) if charge and growth != "constraint" else None,
        min=count if side.named("Min") else None,
        max=count if side.named("Max") else None,
        squared=growth == "quadratic",
        flat=growth == "constant",
    )


def _motif(pattern: Element, region: range, vocabulary: Vocabulary) -> Motif:
    tags = ("shift", "notshift", "shiftgroup", "notgroup")
    cells = tuple(_cells(part, vocabulary) for part in pattern.children if part.tag.lower() in tags)
    if not 0 < len(cells) <= MAX_PATTERN_DAYS:
        pattern.place.report(f"a <Pattern> needs 1 to {MAX_PATTERN_DAYS} days, not {len(cells):,}")
    fitting = range(region.start, region.stop - len(cells) + 1)
    is_whole = len(region) == vocabulary.horizon.days
    start = choice(pattern, "Start", "StartDate", "StartDay")
    if start is None:
        return Motif(cells, EVERY_DAY if is_whole else vocabulary.days(fitting, pattern.place))
    if not start.named("StartDay"):
        day = vocabulary.day(start)
        return Motif(cells, Days(frozenset([day] if day in fitting else [])))
    first = vocabulary.weekday(start.content)
    if is_whole:
        return Motif(cells, Days(weekly=frozenset({first})))
    weekly = fitting[(first - fitting.start) % WEEK :: WEEK]
    return Motif(cells, vocabulary.days(weekly, pattern.place))


def _cells(part: Element, vocabulary: Vocabulary) -> Cells:
    tag = part.tag.lower()
    named = (vocabulary.group if tag.endswith("group") else vocabulary.cells)(part.content)
    return vocabulary.all_but(named) if tag.startswith("not") else named
