"""Writes instances in `.ros` XML, laid out as the benchmark's own files are."""

from collections.abc import Iterable, Iterator
from datetime import timedelta
from html import escape
from itertools import cycle, groupby

from parallel_roster.formats.common.dates import DEFAULT_START
from parallel_roster.formats.common.xml_tree import Element
from parallel_roster.formats.instances.ros.contracts import WEEKEND_PATTERNS
from parallel_roster.formats.instances.ros.shift_times import has_own_times, rest_for, times_for
from parallel_roster.formats.instances.ros.vocabulary import DAY_OFF, SYMBOLS, WORK_DAY
from parallel_roster.problem.clock import time_words
from parallel_roster.problem.instance import Instance
from parallel_roster.problem.terms import ANY_SHIFT, NO_RUN_LIMIT, Contract, terms_of

_COLOURS = ("LightSkyBlue", "Gold", "LightGreen", "Plum", "LightSalmon", "Aquamarine", "Khaki")
_EVERYONE = "All"


def ros_obstacles(instance: Instance) -> Iterator[str]:
    """Says what in the instance a .ros file could not hold."""
    for name, *_ in instance.shifts:
        if name in SYMBOLS or "," in name:
            yield f"the shift name {name!r}: '$', '-', '*' and commas have meanings of their own"


def format_ros(instance: Instance) -> bytes:
    """The instance as a .ros file. One without dates gets a default first day."""
    start = instance.start or DEFAULT_START
    lines = [
        '<?xml version="1.0" encoding="UTF-8"?>',
        '<SchedulingPeriod xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"'
        ' xsi:noNamespaceSchemaLocation="SchedulingPeriod-3.0.xsd">',
        f"  <StartDate>{start}</StartDate>",
        f"  <EndDate>{start + timedelta(instance.days - 1)}</EndDate>",
        *(f"  {line}" for line in _RosWriter(instance).parts()),
        "</SchedulingPeriod>\n",
    ]
    return "\n".join(lines).encode()


def has_made_up_times(shifts: list[Element], instance: Instance) -> bool:
    """Whether these <Shift> elements are just as this module writes them for want of times.

    True times are written with an <EndTime>. Times that someone has since changed count as true.
    """
    for shift, colour in zip(shifts, cycle(_COLOURS)):
        if shift.all("EndTime") or [c.content.text for c in shift.all("Color")] != [colour]:
            return False
    starts = [shift.one("StartTime").content.text for shift in shifts]
    return starts == [*map(time_words, _made_up_times(instance)[0])]


def _made_up_times(instance: Instance) -> tuple[list[int], int | None]:
    times = times_for(instance.shifts, terms_of(instance).not_followed_by)
    return times or ([0] * len(instance.shifts), None)


def _inside(opening: str, lines: Iterable[str]) -> list[str]:
    """Nothing, if there are no lines."""
    body = [f"  {line}" for line in lines]
    return [f"<{opening}>", *body, f"</{opening.split()[0]}>"] if body else []


def _match(most: int, label: str, patterns: Iterable[tuple[str, Iterable[str]]]) -> list[str]:
    lines = [f"<Max><Count>{most}</Count><Label>{label}</Label></Max>"]
    for start, shifts in patterns:
        lines.append(f"<Pattern>{start}{''.join(f'<Shift>{s}</Shift>' for s in shifts)}</Pattern>")
    return _inside("Patterns", _inside("Match", lines))


class _RosWriter:
    def __init__(self, instance: Instance) -> None:
        self._instance, self._terms = instance, terms_of(instance)
        self._shifts = [escape(shift.name) for shift in instance.shifts]
        self._staff = [escape(employee.name) for employee in instance.employees]
        if has_own_times(instance.shifts):
            self._starts = [shift.start or 0 for shift in instance.shifts]
            self._rest = rest_for(self._starts, instance.shifts, self._terms.not_followed_by)
        else:
            self._starts, self._rest = _made_up_times(instance)

    def parts(self) -> Iterator[str]:
        terms = self._terms
        wished = dict(enumerate(self._shifts)) | {ANY_SHIFT: WORK_DAY}
        yield from _inside("ShiftTypes", self._shift_types())
        yield from _inside("Contracts", self._contracts())
        yield from _inside("Employees", self._employees())
        yield from _inside("FixedAssignments", self._days_off())
        for tag, requests in (("ShiftOff", terms.off_requests), ("ShiftOn", terms.on_requests)):
            lines = (
                f'<{tag} weight="{weight}"><Shift>{wished[shift]}</Shift>'
                f"<EmployeeID>{self._staff[who]}</EmployeeID><Day>{day}</Day></{tag}>"
                for who, day, shift, weight in requests
            )
            yield from _inside(f"{tag}Requests", lines)
        yield from _inside("CoverRequirements", self._cover())

    def _shift_types(self) -> Iterator[str]:
        shifts = zip(self._shifts, self._instance.shifts, self._starts, cycle(_COLOURS))
        for name, shift, start, colour in shifts:
            end = "" if shift.end is None else f"<EndTime>{time_words(shift.end)}</EndTime>"
            yield (
                f'<Shift ID="{name}"><Color>{colour}</Color>'
                f"<StartTime>{time_words(start)}</StartTime>{end}"
                f"<Duration>{shift.minutes}</Duration></Shift>"
            )

    def _contracts(self) -> Iterator[str]:
        common = [f'<MinRestTime label="Rest after a shift">{self._rest}</MinRestTime>']
        if self._rest is None:
            pairs = (
                ("", (name, self._shifts[after]))
                for name, banned in zip(self._shifts, self._terms.not_followed_by, strict=True)
                for after in banned
            )
            common = _match(0, "Shifts that may not follow each other", pairs)
        yield from _inside(f'Contract ID="{_EVERYONE}"', common)
        for index, contract in enumerate(self._terms.contracts):
            yield from _inside(f'Contract ID="C{index}"', self._rules(contract))

    def _rules(self, contract: Contract) -> Iterator[str]:
        caps = dict(zip(self._shifts, contract.caps, strict=True))
        for name, cap in caps.items():
            if cap != self._instance.days and (cap or not any(contract.caps)):
                yield f'<MaxTot label="At most {cap} of {name}" value="{cap}" shift="{name}"/>'
        for tag, value, shift, label in (
            ("MaxSeq", contract.max_run, WORK_DAY, "Most days in a row"),
            ("MinSeq", contract.min_run, WORK_DAY, "Least days in a row"),
            ("MinSeq", contract.min_off, DAY_OFF, "Least days off in a row"),
        ):
            if (tag, value) != ("MaxSeq", NO_RUN_LIMIT):
                yield f'<{tag} label="{label}: {value}" value="{value}" shift="{shift}"/>'
        minutes = (
            f"<TimeUnits><{tag}><Count>{count}</Count>"
            f"<Label>{tag} {count} minutes</Label></{tag}></TimeUnits>"
            for tag, count in (("Max", contract.max_minutes), ("Min", contract.min_minutes))
        )
        yield from _inside("Workload", minutes)
        whole = [("<StartDay>Saturday</StartDay>", shifts) for shifts in WEEKEND_PATTERNS]
        halves = [
            (f"<Start>{weekend[0]}</Start>", (WORK_DAY,))
            for weekend in self._instance.weekends
            if len(weekend) == 1
        ]
        most = contract.max_weekends
        yield from _match(most, f"At most {most} weekends", [*whole, *halves])
        if any(contract.caps):
            yield f'<ValidShifts shift="{",".join(name for name in caps if caps[name])},"/>'

    def _employees(self) -> Iterator[str]:
        for index, name in enumerate(self._staff):
            contracts = f"<ContractID>{_EVERYONE}</ContractID><ContractID>C{index}</ContractID>"
            yield f'<Employee ID="{name}">{contracts}</Employee>'

    def _days_off(self) -> Iterator[str]:
        for name, contract in zip(self._staff, self._terms.contracts, strict=True):
            if contract.days_off:
                days = (
                    f"<Assign><Shift>-</Shift><Day>{d}</Day></Assign>" for d in contract.days_off
                )
                yield from _inside("Employee", [f"<EmployeeID>{name}</EmployeeID>", *days])

    def _cover(self) -> Iterator[str]:
        for day, covers in groupby(self._terms.cover, key=lambda cover: cover.day):
            lines = (
                f'<Cover><Shift>{self._shifts[shift]}</Shift><Min weight="{under}">{required}</Min>'
                f'<Max weight="{over}">{required}</Max></Cover>'
                for _, shift, required, under, over in covers
            )
            yield from _inside("DateSpecificCover", [f"<Day>{day}</Day>", *lines])
