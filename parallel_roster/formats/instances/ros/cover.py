"""Reads the cover of a `.ros` file, by weekday and by date."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from itertools import product
from typing import NamedTuple

from parallel_roster.formats.common.mistakes import BAD
from parallel_roster.formats.common.xml_tree import Element
from parallel_roster.formats.instances.draft import people, weight
from parallel_roster.formats.instances.ros.counts import Stated, function, label
from parallel_roster.formats.instances.ros.shift_types import clock_times
from parallel_roster.formats.instances.ros.subset import choice, given, refuse
from parallel_roster.formats.instances.ros.vocabulary import DAY_OFF, WORK_DAY, Vocabulary
from parallel_roster.problem.days import WEEK, Days
from parallel_roster.problem.limits import MAX_WEIGHT
from parallel_roster.problem.rule_keys import Cells, Staff
from parallel_roster.problem.rules.between.cover import CoverLine
from parallel_roster.problem.terms import Cover

# Each side of a limit: its tag, whether it charges for too few, and its entry in <CoverWeights>.
_SIDES = (
    ("Min", True, "MinUnderStaffing"),
    ("Max", False, "MaxOverStaffing"),
    ("Preferred", True, "PrefUnderStaffing"),
    ("Preferred", False, "PrefOverStaffing"),
)
_SIDE_SIZE = 10  # in selected days: a line takes about so many times as long to make


class _Subject(NamedTuple):
    """What a <Cover> is about, by the file's own names: two skills may have the same people."""

    when: tuple[str | int, ...]
    skill: tuple[str, ...]


class _Side(NamedTuple):
    """A limit in one direction."""

    entry: str  # in <CoverWeights>
    is_floor: bool
    people: int
    weight: int | None
    squared: bool
    name: str


@dataclass
class _StatedCover:
    """All the <Cover> elements on one subject for one weekday or date. Each side is charged."""

    element: Element
    shifts: Cells
    shifts_before: Cells
    staff: Staff
    sides: list[_Side] = field(default_factory=list)


def read_cover(root: Element, vocabulary: Vocabulary) -> Iterator[Stated]:
    """Gives the draft the cover that the benchmark's model holds, and yields the rest as rules."""
    days = defaultdict[CoverLine, list[int]](list)
    elements: dict[CoverLine, Element] = {}
    for day, subject, demand in _CoverReader(root, vocabulary).demands():
        if not subject.skill and (cover := _plain(day, subject, demand)):
            vocabulary.draft.add_cover(demand.element.place, cover)
            continue
        vocabulary.spend(
            demand.element.place, _SIDE_SIZE * len(demand.sides) * (1 + len(demand.staff) // 100)
        )
        for line in _lines(demand):
            if day in days[line][-1:]:  # another skill or period, which is charged as well
                yield Stated(replace(line, days=Days(frozenset({day}))), demand.element.place)
            else:
                days[line].append(day)
                elements.setdefault(line, demand.element)
    for line, on in days.items():
        yield Stated(replace(line, days=Days(frozenset(on))), elements[line].place)


def _plain(day: int, subject: _Subject, demand: _StatedCover) -> Cover | None:
    sides, counts = demand.sides, {side.people for side in demand.sides}
    if subject.when[0] != "shift" or len(counts) > 1:
        return None
    if any(side.squared or side.weight is None for side in sides):
        return None
    under, over = (sum(s.weight or 0 for s in sides if s.is_floor == low) for low in (True, False))
    cover = Cover(day, min(demand.shifts, default=BAD), min(counts, default=0), under, over)
    return cover if max(under, over) <= MAX_WEIGHT else None


def _lines(demand: _StatedCover) -> list[CoverLine]:
    """A line for each side, or for a floor and the ceiling after it if one line can hold both."""
    before, lines = demand.shifts_before or None, list[CoverLine]()
    blank = CoverLine(staff=demand.staff, shifts=demand.shifts, shifts_before=before)
    for side in demand.sides:
        line = replace(blank, name=side.name, squared=side.squared)
        if side.is_floor:
            lines.append(replace(line, min=side.people, under=side.weight))
            continue
        floor = lines[-1] if lines else blank
        is_alike = (floor.name, floor.squared, floor.max) == (side.name, side.squared, None)
        if is_alike and floor.min is not None and floor.min <= side.people:
            line = lines.pop()
        lines.append(replace(line, max=side.people, over=side.weight))
    return lines


def _clash(one: _Side, other: _Side) -> bool:
    """Whether two soft limits repeat or contradict each other, as when a <Cover> is copied."""
    if one.weight is None or other.weight is None:
        return False
    if one.is_floor == other.is_floor:
        return (one.entry, one.people) == (other.entry, other.people)
    low, high = (one, other) if one.is_floor else (other, one)
    return low.people > high.people


class _CoverReader:
    def __init__(self, root: Element, vocabulary: Vocabulary) -> None:
        self._vocabulary, self._blocks = vocabulary, root.one("CoverRequirements")
        weights = choice(root, "CoverWeights")
        self._weights = {e: choice(weights, e) if weights else None for *_, e in _SIDES}

    def demands(self) -> Iterator[tuple[int, _Subject, _StatedCover]]:
        """Day by day. A date's cover takes the place of its weekday's for the same subject."""
        horizon = self._vocabulary.horizon
        weekly = defaultdict[int, dict[_Subject, _StatedCover]](dict)
        dated = defaultdict[int, dict[_Subject, _StatedCover]](dict)
        for block in given(self._blocks, "DayOfWeekCover"):
            name = block.one("Day").content
            self._read(block, weekly, self._vocabulary.weekday(name), name.text[:20])
        for block in self._blocks.all("DateSpecificCover"):
            day = block.day(horizon)
            self._read(block, dated, day, f"day {day}")
        for day in range(horizon.days):
            restated = {subject.when: demand for subject, demand in dated[day].items()}
            for subject, demand in (weekly[day % WEEK] | dated[day]).items():
                if subject not in dated[day] and subject.when in restated:
                    line = demand.element.place.line
                    what = f"cover for a date that leaves open whether that of line {line} holds"
                    refuse(restated[subject.when].element, what)
                yield day, subject, demand

    def _read(
        self, block: Element, by_day: dict[int, dict[_Subject, _StatedCover]], day: int, name: str
    ) -> None:
        for cover in block.all("Cover"):
            subject, demand = self._demand(cover)
            earlier = by_day[day].setdefault(subject, demand)
            if earlier is demand or day == BAD or not demand.shifts | demand.shifts_before:
                continue
            self._vocabulary.spend(cover.place, len(earlier.sides))
            if any(_clash(*pair) for pair in product(earlier.sides, demand.sides)):
                what = "a time period"
                if not given(cover, "TimePeriod"):
                    tag = "Shift" if subject.when[0] == "shift" else "ShiftGroup"
                    what = f"shift {cover.one(tag).content}"
                cover.place.report(f"the cover of {what} on {name} is given twice")
            earlier.sides += demand.sides

    def _demand(self, cover: Element) -> tuple[_Subject, _StatedCover]:
        vocabulary, skill = self._vocabulary, choice(cover, "Skill", "SkillGroup")
        when, shifts, before = self._shifts(cover)
        demand = _StatedCover(
            cover, shifts, before, vocabulary.skilled(skill) if skill else vocabulary.everyone
        )
        for tag, is_floor, entry in _SIDES:
            if limit := choice(cover, tag):
                cost, squared = self._cost(limit, entry)
                count = people(limit.content)
                demand.sides.append(_Side(entry, is_floor, count, cost, squared, label(cover)))
        who = (skill.tag.lower(), skill.content.text) if skill else ()
        return _Subject(when, who), demand

    def _shifts(self, cover: Element) -> tuple[tuple[str | int, ...], Cells, Cells]:
        """What it is about, and the shifts that it counts on its day and on the day before."""
        part = choice(cover, "Shift", "ShiftGroup", "TimePeriod") or cover.one("Shift")
        if part.named("TimePeriod"):
            return ("period", *clock_times(part)), *self._vocabulary.shift_types.on_duty(part)
        if part.named("ShiftGroup"):
            shifts = self._vocabulary.group(part.content)
        elif part.content.text in (WORK_DAY, DAY_OFF):
            shifts = frozenset()
            refuse(cover, f"<{cover.tag}> for the shift {part.content}")
        else:
            shifts = frozenset({self._vocabulary.draft.shifts.index(part.content)} - {BAD})
        return (part.tag.lower(), *sorted(shifts)), shifts, frozenset()

    def _cost(self, limit: Element, entry: str) -> tuple[int | None, bool]:
        """Its own weight or else the file's, and whether that is charged for the square."""
        growth = function(limit, "quadratic", "constraint")
        if growth == "constraint":
            if "weight" in limit.attributes:
                refuse(limit, f"a weight on a <{limit.tag}> that is a constraint")
            return None, False
        if "weight" in limit.attributes:
            return weight(limit.attribute("weight")), growth == "quadratic"
        if usual := self._weights[entry]:
            return weight(usual.content), growth == "quadratic"
        what = f"<{limit.tag}> without a weight, a <{entry}> or function='Constraint'"
        return refuse(limit, what), False
