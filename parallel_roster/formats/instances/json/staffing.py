"""Reads who joins or leaves, and which breaches are accepted, from a JSON instance."""

from collections.abc import Iterator

from parallel_roster.formats.common.mistakes import BAD
from parallel_roster.formats.common.names import Names, names_of
from parallel_roster.formats.instances.json.document import Document
from parallel_roster.formats.instances.json.selectors import SelectorParser
from parallel_roster.problem.core import Acceptance, DayNumber
from parallel_roster.problem.instance import Instance
from parallel_roster.problem.rule_keys import Json
from parallel_roster.problem.rules.employment import Employment
from parallel_roster.problem.rules.one_place import OnePlace


def employments(document: Document, content: Json, frame: Instance) -> Iterator[Employment]:
    """One for each person whose first or last day matters to the period."""
    parser = SelectorParser(document, frame)
    for index, entry in enumerate(content["staff"]):
        days = {
            k: parser.day(entry[k], ("staff", index, k)) for k in ("start", "end") if k in entry
        }
        if len(days) == 2 and days["end"] < days["start"]:
            document.at(("staff", index, "end")).report("the end date is before the start date")
        first, last = (
            DayNumber(min(max(day, -1), frame.days))
            for day in (days.get("start", -1), days.get("end", frame.days))
        )
        if first >= 0 or last < frame.days:
            place = document.origin(("staff", index, "start" if first >= 0 else "end"))
            yield Employment(staff=(index,), first=first, last=last, place=place)


def acceptances(document: Document, content: Json, instance: Instance) -> Iterator[Acceptance]:
    """The instance has all its rules. One goes by its name, or by the part before a colon."""
    parser, staff = SelectorParser(document, instance), names_of(instance)[0]
    labels = (
        [*dict.fromkeys(rule.label for rule in instance.rules)] if "accepted" in content else []
    )
    names, short = (
        Names("rule", labels),
        Names("rule", (name.partition(": ")[0] for name in labels)),
    )
    for number, entry in enumerate(content.get("accepted", ())):
        path, employee, day = ("accepted", number), None, None
        rule = document.field(entry["rule"].strip(), (*path, "rule"))
        found = names.find(rule.text)
        if found is None and (alike := short.find(rule.text)) is not None:
            found = alike if short.all.count(short.all[alike]) == 1 else None
        if "employee" in entry:
            employee = staff.index(document.field(entry["employee"].strip(), (*path, "employee")))
        if (
            "day" in entry
            and not 0 <= (day := parser.day(entry["day"], (*path, "day"))) < instance.days
        ):
            document.warn((*path, "day"), "is outside the period, so this has no effect")
        elif (found := names.index(rule) if found is None else found) != BAD:
            if labels[found] == OnePlace.kind:
                rule.place.report("nobody can be in two places, so that cannot be accepted")
            yield Acceptance(labels[found], employee, day)
