"""Reads an instance from JSON."""

from collections.abc import Iterator
from dataclasses import replace
from itertools import product

from parallel_roster.formats.common.mistakes import Source
from parallel_roster.formats.common.names import Names
from parallel_roster.formats.instances.json.document import Document
from parallel_roster.formats.instances.json.frame import read_frame
from parallel_roster.formats.instances.json.selectors import SelectorParser, implied_by_absence
from parallel_roster.formats.instances.json.structure import require_structure
from parallel_roster.problem.contracts import normalised
from parallel_roster.problem.days import EVERY_DAY, Days
from parallel_roster.problem.fairness.fair import Fair
from parallel_roster.problem.instance import OFF, Employee, Instance
from parallel_roster.problem.limits import MAX_REQUESTS, MAX_SELECTED
from parallel_roster.problem.replanning import with_history
from parallel_roster.problem.rule_keys import KINDS, Json, KeyPath, fields_of, rule_from
from parallel_roster.problem.rule_sizes import too_large
from parallel_roster.problem.rules.base import Rule
from parallel_roster.problem.rules.cover import CoverLine
from parallel_roster.problem.rules.sick import SickLeave
from parallel_roster.problem.rules.total import Total
from parallel_roster.problem.rules.wish import Wish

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
    return with_history(instance, [employee.history for employee in instance.employees])


class _JsonReader:
    """Reads the parts of a document that has passed the schema."""

    def __init__(self, document: Document, content: Json, frame: Instance) -> None:
        self._document, self._content, self._frame = document, content, frame
        self._parser, self._implied = SelectorParser(document, frame), implied_by_absence(frame)
        self._selected = self._person_days = 0
        self._personal: list[Rule] = []  # what people's leave and posts rule out
        self.paths: dict[int, KeyPath] = {}  # by a rule's id

    def as_stated(self) -> Instance:
        """With a stated rule for each request, cover line and rule, and for leave and posts."""
        leave = self._leave()
        entries = [entry for key in SECTIONS for entry in self._entries(key)]
        entries += [entry for entry in self._entries("leave") if "kind" in entry[0]]
        rules = tuple(self._rule(*entry) for entry in entries)
        stated = replace(self._frame, rules=rules)
        totals: dict[str, set[int]] = {}
        for rule in rules:
            if isinstance(rule, Total) and rule.name and rule.per == "period":
                totals.setdefault(rule.name, set()).update(rule.staff)
            elif isinstance(rule, Fair):
                totals.setdefault(rule.balance_name(stated), set()).update(rule.staff)
        staff = tuple(self._person(index, days, totals) for index, days in enumerate(leave))
        self._document.raise_mistakes()
        return replace(
            self._frame, employees=staff, rules=(*self._frame.rules, *self._personal, *rules)
        )

    def _entries(self, key: str) -> Iterator[tuple[Json, KeyPath]]:
        return ((entry, (key, index)) for index, entry in enumerate(self._content.get(key, ())))

    def _leave(self) -> list[dict[int, int]]:
        """For each person, the minutes that each day of leave is worth."""
        leave: list[dict[int, int]] = [{} for _ in self._frame.employees]
        for entry, path in self._entries("leave"):
            if "kind" in entry:  # sick leave, which is among the rules
                continue
            staff, chosen = self._frame.everyone, EVERY_DAY
            if "staff" in entry:
                staff = self._parser.staff(entry["staff"], (*path, "staff"))
            if "days" in entry:
                chosen = self._parser.days(entry["days"], (*path, "days"))
            days, minutes, clash = chosen.within(self._frame.days), entry.get("minutes", 0), ""
            self._count_person_days(len(staff), len(days), path)
            for index, day in product(staff, days):
                if leave[index].get(day, minutes) != minutes:
                    clash = f"{self._frame.employees[index].name} on {self._frame.day_name(day)}"
                leave[index][day] = minutes
            if clash:
                cause = f"an earlier entry gives other minutes to the leave of {clash}; these count"
                self._document.warn(path, cause)
        return leave

    def _person(self, index: int, leave: dict[int, int], totals: dict[str, set[int]]) -> Employee:
        entry, path = self._content["staff"][index], ("staff", index)
        employee, work = self._frame.employees[index], self._frame.work
        if "posts" in entry:
            able = self._parser.posts(entry["posts"], (*path, "posts"))
            barred = frozenset(c for c in work - able if self._frame.shifts[c].post)
            self._personal.append(Total(staff=(index,), count="shifts", shifts=barred, max=0))
        if leave:
            days = Days(frozenset(leave))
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
            leave_minutes=tuple(sorted(day for day in leave.items() if day[1])),
            history=tuple(self._parser.cell(cell, (*path, "history", n)) for n, cell in past),
            carried=tuple(sorted(carried.items())),
        )

    def _rule(self, entry: Json, path: KeyPath) -> Rule:
        kind = KINDS[entry.get("kind", path[0])]
        rule = rule_from(kind, entry, self._parser, self._implied, path)
        keys = {field.key for field in fields_of(kind)}
        for key in sorted(entry.keys() - keys - {"kind", "posts"}):
            self._document.warn((*path, key), f"has no effect on a rule of the kind {kind.kind!r}")
        if rule.name:
            Names.declared("rule", [self._document.field(rule.name, (*path, "name"))])
        if {"min", "max"} <= keys:
            self._check_limits(entry, path)
        if isinstance(rule, Wish | CoverLine) and "posts" in entry:
            posts = self._parser.posts(entry["posts"], (*path, "posts"))
            if posts and rule.shifts and not posts & rule.shifts:
                self._document.at((*path, "posts")).report("none of its shifts has such a post")
            rule = replace(rule, shifts=rule.shifts & (posts | {OFF}))
        if isinstance(rule, Wish | SickLeave):
            self._count_person_days(len(rule.staff), len(rule.days.within(self._frame.days)), path)
        elif "staff" in entry or not isinstance(rule, CoverLine):
            self._selected += len(rule.staff) + len(getattr(rule, "mates", ()))
            if self._selected > MAX_SELECTED:
                cause = f"the rules times their people exceed the limit of {MAX_SELECTED:,}"
                raise self._document.at(path).error(cause)
        if place := self._document.origin(path):
            rule = replace(rule, place=place)
        self.paths[id(rule)] = path
        return rule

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
