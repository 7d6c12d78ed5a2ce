"""Reads instances in the text format of the Nottingham benchmark."""

from collections import Counter
from pathlib import Path

from parallel_roster.formats.fields import Names, Place
from parallel_roster.formats.files import decode, read_bytes
from parallel_roster.formats.sections import Line, split_sections
from parallel_roster.problem import limits
from parallel_roster.problem.instance import Cover, Employee, Instance, Request, Shift

_CONTRACT_FIELDS = (
    "MaxTotalMinutes",
    "MinTotalMinutes",
    "MaxConsecutiveShifts",
    "MinConsecutiveShifts",
    "MinConsecutiveDaysOff",
    "MaxWeekends",
)


def read_instance(path: Path) -> Instance:
    return parse_instance(read_bytes(path), source=str(path), name=path.stem)


def parse_instance(content: bytes, source: str, name: str) -> Instance:
    """The instance in `content`. `source` is what error messages call the file."""
    sections = split_sections(decode(content, source), source)
    shifts, staff = sections["SECTION_SHIFTS"], sections["SECTION_STAFF"]
    reader = _Reader(_horizon(sections["SECTION_HORIZON"]), shifts, staff)
    days_off = reader.days_off(sections["SECTION_DAYS_OFF"])
    return Instance(
        days=reader.days,
        shifts=tuple(map(reader.shift, shifts)),
        employees=tuple(map(reader.employee, staff, days_off)),
        on_requests=reader.requests(sections["SECTION_SHIFT_ON_REQUESTS"]),
        off_requests=reader.requests(sections["SECTION_SHIFT_OFF_REQUESTS"]),
        cover=reader.cover(sections["SECTION_COVER"]),
        name=name,
    )


def _horizon(lines: list[Line]) -> int:
    if len(lines) > 1:
        raise lines[1].place.error("SECTION_HORIZON holds one number, and this is a second line")
    (days,) = lines[0].expect("days")
    return lines[0].place.number(days, "the horizon", limits.MAX_DAYS, least=1)


def _names(kind: str, lines: list[Line], most: int) -> Names:
    if len(lines) > most:
        raise lines[most].place.error(f"more than the limit of {most:,} {kind}s")
    names = Names(kind)
    for line in lines:
        names.add(line.fields[0], line.place)
    return names


def _items(field: str) -> list[str]:
    return [item.strip() for item in field.split("|") if item.strip()]


class _Reader:
    """Turns lines into the parts of an instance, given its horizon and names."""

    def __init__(self, days: int, shifts: list[Line], staff: list[Line]) -> None:
        self.days = days
        self._shift_count, self._staff_count = len(shifts), len(staff)
        self._shifts = _names("shift", shifts, limits.MAX_SHIFTS)
        self._staff = _names("employee", staff, limits.MAX_EMPLOYEES)
        if days * len(shifts) * len(staff) > limits.MAX_CELLS:
            cause = f"employees x days x shifts is above the limit of {limits.MAX_CELLS:,}"
            raise staff[-1].place.error(cause)

    def shift(self, line: Line) -> Shift:
        name, length, banned = line.expect("ShiftID", "Length", "CannotFollow", optional=1)
        minutes = line.place.number(length, "the length in minutes", limits.MAX_SHIFT_MINUTES)
        not_followed_by = {self._shifts.index(other, line.place) for other in _items(banned)}
        return Shift(name, minutes, tuple(sorted(not_followed_by)))

    def employee(self, line: Line, days_off: set[int]) -> Employee:
        place = line.place
        name, caps, *numbers = line.expect("ID", "MaxShifts", *_CONTRACT_FIELDS)
        most, least, max_run, min_run, min_off, max_weekends = map(
            place.number, numbers, _CONTRACT_FIELDS
        )
        if least > most:
            raise place.error(f"MinTotalMinutes {least:,} is above MaxTotalMinutes {most:,}")
        if min_run > max_run > 0:
            raise place.error(
                f"MinConsecutiveShifts {min_run} is above MaxConsecutiveShifts {max_run}"
            )
        contract = (most, least, max_run, min_run, min_off, max_weekends)
        return Employee(name, self._caps(caps, place), *contract, tuple(sorted(days_off)))

    def days_off(self, lines: list[Line]) -> list[set[int]]:
        days_off: list[set[int]] = [set() for _ in range(self._staff_count)]
        for place, (name, *days) in lines:
            days_off[self._staff.index(name, place)].update(
                self._day(day, place) for day in days if day
            )
        return days_off

    def requests(self, lines: list[Line]) -> tuple[Request, ...]:
        requests = []
        totals: Counter[tuple[int, int]] = Counter()
        for line in lines:
            place = line.place
            employee, day, shift, weight = line.expect("EmployeeID", "Day", "ShiftID", "Weight")
            request = Request(
                self._staff.index(employee, place),
                self._day(day, place),
                self._shifts.index(shift, place),
                place.number(weight, "the weight", limits.MAX_WEIGHT),
            )
            totals[request.employee, request.day] += request.weight
            if totals[request.employee, request.day] > limits.MAX_WEIGHT:
                raise place.error(f"this day's requests weigh more than {limits.MAX_WEIGHT:,}")
            requests.append(request)
        return tuple(sorted(requests))

    def cover(self, lines: list[Line]) -> tuple[Cover, ...]:
        covers: dict[tuple[int, int], Cover] = {}
        for line in lines:
            place = line.place
            day, shift, required, under, over = line.expect(
                "Day", "ShiftID", "Requirement", "Weight for under", "Weight for over"
            )
            cover = Cover(
                self._day(day, place),
                self._shifts.index(shift, place),
                place.number(required, "the requirement", limits.MAX_REQUIRED),
                place.number(under, "the weight for under", limits.MAX_WEIGHT),
                place.number(over, "the weight for over", limits.MAX_WEIGHT),
            )
            if (cover.day, cover.shift) in covers:
                raise place.error(f"the cover of shift {shift!r} on day {day} is given twice")
            covers[cover.day, cover.shift] = cover
        return tuple(sorted(covers.values()))

    def _day(self, text: str, place: Place) -> int:
        return place.number(text, "the day (counted from 0)", self.days - 1)

    def _caps(self, field: str, place: Place) -> tuple[int, ...]:
        caps: dict[int, int] = {}
        for item in _items(field):
            name, equals, cap = (part.strip() for part in item.rpartition("="))
            if not equals:
                raise place.error(f"MaxShifts holds pairs such as E=14, not {item[:40]!r}")
            shift = self._shifts.index(name, place)
            if shift in caps:
                raise place.error(f"MaxShifts names shift {name!r} twice")
            caps[shift] = place.number(cap, f"the cap on shift {name!r}")
        return tuple(caps.get(shift, self.days) for shift in range(self._shift_count))
