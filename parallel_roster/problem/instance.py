"""An instance of the shift scheduling problem of Curtois and Qu (2014).

Employees, shifts and days are referred to by index. Day 0 is a Monday.
"""

import hashlib
import json
from dataclasses import dataclass, field
from functools import cached_property
from typing import NamedTuple, Self

SATURDAY = 5


class Shift(NamedTuple):
    name: str
    minutes: int
    not_followed_by: tuple[int, ...] = ()


class Employee(NamedTuple):
    """One person and their hard rules. `caps` holds the most that they may work of each shift."""

    name: str
    caps: tuple[int, ...]
    max_minutes: int
    min_minutes: int
    max_run: int
    min_run: int
    min_off: int
    max_weekends: int
    days_off: tuple[int, ...] = ()


class Request(NamedTuple):
    """A wish to work, or not to work, one shift. `weight` is the cost of refusing it."""

    employee: int
    day: int
    shift: int
    weight: int


class Cover(NamedTuple):
    """The staff that a shift needs, and the cost of each person too few or too many."""

    day: int
    shift: int
    required: int
    under: int
    over: int


@dataclass(frozen=True)
class Instance:
    """A whole problem. The name is a label, and takes no part in comparisons."""

    days: int
    shifts: tuple[Shift, ...]
    employees: tuple[Employee, ...]
    cover: tuple[Cover, ...] = ()
    on_requests: tuple[Request, ...] = ()
    off_requests: tuple[Request, ...] = ()
    name: str = field(default="instance", compare=False)

    @property
    def weekends(self) -> list[range]:
        """The days of each weekend. The last may be a Saturday alone."""
        return [range(day, min(day + 2, self.days)) for day in range(SATURDAY, self.days, 7)]

    @cached_property
    def as_json(self) -> str:
        """The content, without the name. The order of cover and requests does not show in it."""
        content = {
            "days": self.days,
            "shifts": [shift._asdict() for shift in self.shifts],
            "employees": [employee._asdict() for employee in self.employees],
            "cover": sorted(self.cover),
            "on_requests": sorted(self.on_requests),
            "off_requests": sorted(self.off_requests),
        }
        return json.dumps(content, separators=(",", ":"))

    @property
    def fingerprint(self) -> str:
        """A hash of the content: the same however the file was named or saved."""
        return hashlib.sha256(self.as_json.encode()).hexdigest()

    @classmethod
    def from_json(cls, text: str, name: str) -> Self:
        content = json.loads(
            text,
            object_hook=lambda fields: {
                key: tuple(value) if isinstance(value, list) else value
                for key, value in fields.items()
            },
        )
        return cls(
            days=content["days"],
            shifts=tuple(Shift(**shift) for shift in content["shifts"]),
            employees=tuple(Employee(**employee) for employee in content["employees"]),
            cover=tuple(map(Cover._make, content["cover"])),
            on_requests=tuple(map(Request._make, content["on_requests"])),
            off_requests=tuple(map(Request._make, content["off_requests"])),
            name=name,
        )
