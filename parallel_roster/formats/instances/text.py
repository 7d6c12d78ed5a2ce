"""Reads instances in the text format of the Nottingham benchmark."""

from itertools import islice

from parallel_roster.formats.common.dates import Horizon
from parallel_roster.formats.common.fields import Field
from parallel_roster.formats.common.mistakes import BAD, Source
from parallel_roster.formats.instances import text_sections as text_format
from parallel_roster.formats.instances.draft import Draft, people, weight
from parallel_roster.formats.instances.text_sections import COVER, END_MARK, Sections, fitted
from parallel_roster.problem import limits
from parallel_roster.problem.instance import Instance
from parallel_roster.problem.terms import Cover, Request

_RULES = {
    "max_minutes": "MaxTotalMinutes",
    "min_minutes": "MinTotalMinutes",
    "max_run": "MaxConsecutiveShifts",
    "min_run": "MinConsecutiveShifts",
    "min_off": "MinConsecutiveDaysOff",
    "max_weekends": "MaxWeekends",
}
_COVER_FIELDS = ("Day", "ShiftID", "Requirement", "Weight for under", "Weight for over")


def parse_text(text: str, source: Source, name: str) -> Instance:
    """Reads an instance in the benchmark's text format."""
    sections = Sections(text, source)
    shifts, staff = (
        (line[0] for line in sections.lines(section))
        for section in (text_format.SHIFTS, text_format.STAFF)
    )
    draft = Draft(source, _horizon(sections), shifts, staff)
    for line in sections.lines(text_format.SHIFTS):
        _add_shift(draft, line)
    for line in sections.lines(text_format.STAFF):
        _add_employee(draft, line)
    for who, *days in sections.lines(text_format.DAYS_OFF):
        employee = draft.staff.index(who)
        for number in (draft.horizon.numbered(day) for day in days if day.text):
            draft.add_days_off(employee, number, number)
    for section, wanted in ((text_format.ON_REQUESTS, True), (text_format.OFF_REQUESTS, False)):
        for who, day, shift, cost in sections.records(
            section, "EmployeeID", "Day", "ShiftID", "Weight"
        ):
            cell = draft.staff.index(who), draft.horizon.numbered(day), draft.shifts.index(shift)
            draft.add_request(who.place, wanted, Request(*cell, weight(cost)))
    for day, shift, required, under, over in sections.records(COVER, *_COVER_FIELDS):
        cover = Cover(
            draft.horizon.numbered(day),
            draft.shifts.index(shift),
            people(required),
            weight(under, "the weight for under"),
            weight(over, "the weight for over"),
        )
        draft.add_cover(day.place, cover)
    if not sections.has_end_mark:
        _check_not_cut_short(draft, sections)
    return draft.finish(name)


def _horizon(sections: Sections) -> Horizon:
    first, *others = islice(sections.lines(text_format.HORIZON), 2)
    if others:
        others[0][0].place.report("SECTION_HORIZON holds one number, and this is a second line")
    days = first[0].number("the horizon", limits.MAX_DAYS, least=1)
    if not fitted(first, "days") or days == BAD:
        raise first[0].place.source.as_error()
    return Horizon(days)


def _add_shift(draft: Draft, line: list[Field]) -> None:
    if fields := fitted(line, "ShiftID", "Length", "CannotFollow", optional=1):
        minutes = fields[1].number("the length in minutes", limits.MAX_SHIFT_MINUTES)
        draft.add_shift(minutes, map(draft.shifts.index, _items(fields[2])))
    else:
        draft.add_shift(BAD, ())


def _add_employee(draft: Draft, line: list[Field]) -> None:
    caps: dict[int, int] = {}
    rules: dict[str, int] = {}
    place = line[0].place
    if fitted(line, "ID", "MaxShifts", *_RULES.values()):
        for (rule, label), field in zip(_RULES.items(), line[2:], strict=True):
            rules[rule] = field.number(label)
        for item in _items(line[1]):
            name, equals, cap = (Field(part.strip(), place) for part in item.text.rpartition("="))
            if not equals.text:
                place.report(f"MaxShifts holds pairs such as E=14, not {item}")
                continue
            if (shift := draft.shifts.index(name)) in caps and shift != BAD:
                place.report(f"MaxShifts names shift {name} twice")
            caps[shift] = cap.number(f"the cap on shift {name}")
    draft.add_employee(place, caps, rules)


def _items(field: Field) -> list[Field]:
    return [Field(item.strip(), field.place) for item in field.text.split("|") if item.strip()]


def _check_not_cut_short(draft: Draft, sections: Sections) -> None:
    """The sign of a cut is a closing cover that is complete up to some point, and stops there."""
    advice = f"is the file cut short? If not, end it with the line {END_MARK!r}"
    if not draft.cover:
        sections.end.report(f"{COVER} is missing or empty; {advice}")
        return
    shifts, (last_day, _) = len(draft.shifts.all), max(draft.cover)
    missing = draft.horizon.days * shifts - len(draft.cover)
    if sections.last != COVER or missing <= 0 or len(draft.cover) <= last_day * shifts:
        return
    cause = f"the cover stops on day {last_day}, {missing:,} short of every day and shift; {advice}"
    stops_for_weekend = draft.horizon.days <= 7 and len(draft.cover) % shifts == 0 and last_day >= 4
    if last_day == 0 or stops_for_weekend:
        sections.end.warn(cause)
    else:
        sections.end.report(cause)
