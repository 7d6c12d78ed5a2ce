"""Reads an instance from JSON."""

from collections.abc import Iterator
from dataclasses import replace

from parallel_roster.formats.common.mistakes import Source
from parallel_roster.formats.common.names import Names
from parallel_roster.formats.instances.json.document import Document
from parallel_roster.formats.instances.json.frame import read_frame
from parallel_roster.formats.instances.json.leave import STUDY, OwnLeave
from parallel_roster.formats.instances.json.selectors import (
    SelectorParser,
    implied_by_absence,
    with_posts,
)
from parallel_roster.formats.instances.json.staffing import acceptances, employments
from parallel_roster.formats.instances.json.structure import require_structure
from parallel_roster.problem.contracts import normalised
from parallel_roster.problem.days import EVERY_DAY, Days
from parallel_roster.problem.fairness.fair import Fair, with_fitting_shares
from parallel_roster.problem.implied import with_implied_rules
from parallel_roster.problem.instance import OFF, Employee, Instance
from parallel_roster.problem.limits import MAX_REQUESTS, MAX_SELECTED
from parallel_roster.problem.mending.replanning import with_history
from parallel_roster.problem.rule_keys import KINDS, Json, KeyPath, fields_of, rule_from
from parallel_roster.problem.rules.absence import Absence
from parallel_roster.problem.rules.base import Rule
from parallel_roster.problem.rules.between.cover import CoverLine
from parallel_roster.problem.rules.between.timed_cover import TimedCover
from parallel_roster.problem.rules.pay import Pay
from parallel_roster.problem.rules.sick import SickLeave
from parallel_roster.problem.rules.total import Total
from parallel_roster.problem.rules.wish import Wish
from parallel_roster.problem.screening.rule_sizes import too_large

SECTIONS = ("requests", "cover", "rules")  # the first two are named as the one kind that they hold


def parse_json(text: str, source: Source, name: str) -> Instance:
    """The instance, with all that is a case of the benchmark's model as plain rules."""
    return read_document(Document(text, source), name)


def read_document(document: Document, name: str) -> Instance:
    """The same, of a document that may have its own way to say where a mistake is."""
    content = document.parse()
    require_structure(document, content)
    return with_entries(document, content, read_frame(document, content, name))


def with_entries(document: Document, content: Json, frame: Instance) -> Instance:
    """Adds the leave, requests, cover, rules and past of a sound document to what `frame` holds."""
    reader = _JsonReader(document, content, frame)
    instance = normalised(reader.as_stated())
    if excess := too_large(instance):
        rule, cause = excess
        raise document.at(reader.paths.get(id(rule), ())).error(
            f"{cause}; this entry adds the most"
        )
    instance = with_implied_rules(instance, [own.whole_days for own in reader.leave])
    if accepted := tuple(acceptances(document, content, instance)):
        instance = replace(instance, accepted=accepted)
    document.raise_mistakes()
    instance = with_fitting_shares(instance)
    return with_history(instance, [employee.history for employee in instance.employees])


class _JsonReader:
    """Reads the parts of a document that has passed the schema."""

    def __init__(self, document: Document, content: Json, frame: Instance) -> None:
        self._document, self._content, self._frame = document, content, frame
        self._parser, self._implied = SelectorParser(document, frame), implied_by_absence(frame)
        self._selected = self._person_days = 0
        self._personal: list[Rule] = []  # what people's leave and posts rule out
        self._employments = tuple(employments(document, content, frame))
        self._employed = {rule.staff[0]: rule.within(frame) for rule in self._employments}
        self.leave = [OwnLeave() for _ in frame.employees]
        self.paths: dict[int, KeyPath] = {}  # by a rule's id

    def as_stated(self) -> Instance:
        """With a stated rule for each request, cover line and rule, and for leave and posts."""
        entries = [entry for key in SECTIONS for entry in self._entries(key)]
        for entry, path in self._entries("leave"):
            if entry.get("kind") == SickLeave.kind or {"from", "to"} & entry.keys():
                entries.append((entry, path))
            else:
                self._read_whole_days(entry, path)
        rules = tuple(self._rule(*entry) for entry in entries) + self._employments
        stated = replace(self._frame, rules=rules)
        totals: dict[str, set[int]] = {}
        for rule in rules:
            if isinstance(rule, Total) and rule.name and (rule.per == "period" or rule.is_contract):
                totals.setdefault(rule.name, set()).update(rule.staff)
            elif isinstance(rule, Fair):
                totals.setdefault(rule.balance_name(stated), set()).update(rule.staff)
        staff = tuple(self._person(index, own, totals) for index, own in enumerate(self.leave))
        self._document.raise_mistakes()
        return replace(
            self._frame, employees=staff, rules=(*self._frame.rules, *self._personal, *rules)
        )

    def _entries(self, key: str) -> Iterator[tuple[Json, KeyPath]]:
        return ((entry, (key, index)) for index, entry in enumerate(self._content.get(key, ())))

    def _read_whole_days(self, entry: Json, path: KeyPath) -> None:
        staff, chosen = self._frame.everyone, EVERY_DAY
        if "staff" in entry:
            staff = self._parser.staff(entry["staff"], (*path, "staff"))
        if "days" in entry:
            chosen = self._parser.days(entry["days"], (*path, "days"))
        days, minutes, clash = chosen.within(self._frame.days), entry.get("minutes", 0), ""
        self._count_person_days(len(staff), len(days), path)
        for index in staff:
            own = self.leave[index]
            own.place = own.place or self._document.origin(path)
            own.study.update(days if entry.get("kind") == STUDY else ())
            for day in (day for day in days if day in self._employed.get(index, [day])):
                if own.whole.get(day, minutes) != minutes:
                    clash = f"{self._frame.employees[index].name} on {self._frame.day_name(day)}"
                own.whole[day] = minutes
        if clash:
            cause = f"an earlier entry gives other minutes to the leave of {clash}; these count"
            self._document.warn(path, cause)

    def _person(self, index: int, leave: OwnLeave, totals: dict[str, set[int]]) -> Employee:
        entry, path = self._content["staff"][index], ("staff", index)
        employee, work = self._frame.employees[index], self._frame.work
        if "posts" in entry:
            able = self._parser.posts(entry["posts"], (*path, "posts"))
            barred = self._frame.holding({c for c in work - able if self._frame.shifts[c].post})
            self._personal.append(Total(staff=(index,), count="shifts", shifts=barred, max=0))
        if leave.whole:
            days = Days(frozenset(leave.whole))
            self._personal.append(Wish(staff=(index,), days=days, shifts=work, wanted=False))
        carried = entry.get("carried", {})
        for name in carried:
            if index not in totals.get(name, ()):
                self._document.at((*path, "carried", name)).report(
                    f"{employee.name} has no rule of this name that is a total over the period, "
                    "or a fair share"
                )
        past = enumerate(entry.get("history", ()))
        return employee._replace(
            leave_minutes=leave.minutes,
            history=tuple(self._parser.cell(cell, (*path, "history", n)) for n, cell in past),
            carried=tuple(sorted(carried.items())),
        )

    def _rule(self, entry: Json, path: KeyPath) -> Rule:
        kind = self._kind(entry, path)
        given = entry | {"study": entry.get("kind") == STUDY} if kind is Absence else entry
        rule = rule_from(kind, given, self._parser, self._implied, path)
        keys = {field.key for field in fields_of(kind)}
        for key in sorted(entry.keys() - keys - {"kind", "posts"}):
            self._document.warn((*path, key), f"has no effect on a rule of the kind {kind.kind!r}")
        if rule.name:
            Names.declared("rule", [self._document.field(rule.name, (*path, "name"))])
        if (target := entry.get("target")) is not None and not entry.get(
            "min", target + 1
        ) <= target <= entry.get("max", -1):
            self._document.at((*path, "target")).report("must lie between a 'min' and a 'max'")
        if {"min", "max"} <= keys:
            self._check_limits(entry, path)
        if isinstance(rule, Wish | CoverLine | TimedCover) and "posts" in entry:
            posts = self._parser.posts(entry["posts"], (*path, "posts"))
            fitting = with_posts(self._frame, rule.shifts, posts)
            if posts and rule.shifts and not fitting - {OFF}:
                self._document.at((*path, "posts")).report("none of its shifts has such a post")
            rule = replace(rule, shifts=fitting)
        if cause := rule.obstacle(self._frame):
            self._document.at(path).report(cause)
        if isinstance(rule, Wish | SickLeave | Absence):
            self._count_person_days(len(rule.staff), len(rule.days.within(self._frame.days)), path)
        elif "staff" in entry or not isinstance(rule, CoverLine | TimedCover):
            self._selected += len(rule.staff) + len(getattr(rule, "mates", ()))
            if self._selected > MAX_SELECTED:
                cause = f"the rules times their people exceed the limit of {MAX_SELECTED:,}"
                raise self._document.at(path).error(cause)
        if isinstance(rule, Absence):
            days = rule.days.within(self._frame.days)
            for index in rule.staff:
                own = (day for day in days if day in self._employed.get(index, [day]))
                self.leave[index].in_part.update(dict.fromkeys(own, rule.minutes))
        if isinstance(rule, Pay) and "per" in entry and rule.after is None:
            self._document.at((*path, "per")).report("needs 'after', the minutes before overtime")
        if place := self._document.origin(path):
            rule = replace(rule, place=place)
        self.paths[id(rule)] = path
        return rule

    def _kind(self, entry: Json, path: KeyPath) -> type[Rule]:
        """An entry of cover or of leave is one by the time of day if it has both its times."""
        kind, times = entry.get("kind", path[0]), {"from", "to"} & entry.keys()
        if path[0] not in ("cover", "leave") or not times:
            return KINDS[kind]
        if kind == SickLeave.kind:
            raise self._document.at((*path, min(times))).error("sick leave is for whole days")
        if len(times) == 1:
            raise self._document.at(path).error("needs both 'from' and 'to', or neither")
        return TimedCover if path[0] == "cover" else Absence

    def _check_limits(self, entry: Json, path: KeyPath) -> None:
        least, most = entry.get("min"), entry.get("max")
        if least is None and most is None:
            self._document.at(path).report("sets no limit: give 'min', 'max' or both")
        elif least is not None and most is not None and least > most:
            self._document.at((*path, "min")).report(f"{least:,} is above the 'max' of {most:,}")
        else:
            for cost, limit in (("under", "min"), ("over", "max")):
                if entry.get(cost) and limit not in entry:
                    self._document.warn((*path, cost), f"has no effect without {limit!r}")

    def _count_person_days(self, people: int, days: int, path: KeyPath) -> None:
        self._person_days += max(people, 1) * max(days, 1)
        if self._person_days > MAX_REQUESTS:
            raise self._document.at(path).error(
                f"leave and requests, times their people and days, exceed the limit of "
                f"{MAX_REQUESTS:,}"
            )
