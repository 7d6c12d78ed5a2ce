"""What an instance is made of: a period, shifts, people and rules.

The kinds of rule build on this module, and `instance` on them. Employees, shifts and days are
referred to by index. Without dates, day 0 is a Monday.
"""

from abc import ABC, abstractmethod
from collections.abc import Callable, Collection, Mapping
from dataclasses import dataclass, field, fields, replace
from datetime import date, timedelta
from functools import cached_property, wraps
from typing import Any, ClassVar, NamedTuple, NewType, Self, TypeVar

OFF = -1  # in place of a shift
SATURDAY = 5
DAY_MINUTES = 24 * 60

LEAVE, STUDY_DAY, ABSENT = "leave", "study", "absent"  # why someone is away for a whole day

TimeOfDay = NewType("TimeOfDay", int)  # minutes after midnight
DayNumber = NewType("DayNumber", int)  # one day, which may lie outside the period


class Shift(NamedTuple):
    """Something that a person can work on a day.

    Where people fill posts, there is one for each pair of a `base` shift and a `post`. `start` and
    `end` are clock times, in minutes after midnight. A *combination* is several *single* shifts on
    one day, its `parts`. It has no times of its own, and comes after all the singles.
    """

    name: str
    minutes: int
    base: str = ""
    post: str = ""
    start: int | None = None
    end: int | None = None  # on the next day, unless it is after `start`
    parts: tuple[int, ...] = ()

    @property
    def clock_minutes(self) -> int:
        """From its start to its end, which with unpaid breaks is more than its `minutes`."""
        if self.start is None or self.end is None:
            return self.minutes
        return (self.end - self.start - 1) % DAY_MINUTES + 1


class ClockChange(NamedTuple):
    """From the time `at` on the wall, counted from day 0, the clocks are so much further ahead."""

    at: int
    minutes: int


class Pin(NamedTuple):
    """A cell that is fixed to a shift, or to a day off."""

    day: int
    shift: int


class Acceptance(NamedTuple):
    """Names a breach of a hard rule that may stand. None is for anyone, or for any day."""

    rule: str  # its label
    employee: int | None
    day: int | None


class Employee(NamedTuple):
    """The facts about one person. Their limits and wishes are rules."""

    name: str
    pins: tuple[Pin, ...] = ()
    history: tuple[int, ...] = ()  # the cells before day 0, as far back as they can matter
    planned: tuple[int, ...] = ()  # their row in the roster that is being replanned
    groups: tuple[str, ...] = ()
    leave_minutes: tuple[tuple[int, int], ...] = ()  # days off that count as work, and for how long
    carried: tuple[tuple[str, int], ...] = ()  # what earlier periods add to a total, by its name

    def carried_into(self, total: str) -> int:
        """What the total of that name begins at."""
        return sum(amount for name, amount in self.carried if name == total)


@dataclass(frozen=True, kw_only=True)
class Rule(ABC):
    """A demand on the rosters of `staff`. A rule with no `cost` is hard."""

    kind: ClassVar[str]
    titles: ClassVar[Mapping[str, str]] = {}  # for rules that have no name, by their `label`
    is_personal: ClassVar[bool] = False  # whether people who look alike may get different limits

    name: str = ""
    staff: tuple[int, ...] = ()
    cost: int | None = None
    clause: str = ""  # for a plain rule, which of the benchmark's `terms` it stands for
    place: str = field(default="", compare=False)  # its cell in a workbook, for messages

    @property
    def is_implied(self) -> bool:
        """Whether it follows from the shifts' times, so that no file states it."""
        return False

    def obstacle(self, instance: "Problem") -> str | None:
        """Why it cannot be a rule of this instance, if there is a reason."""
        return None

    @property
    def label(self) -> str:
        """What messages and reports call it."""
        return self.name or self.clause or self.kind

    @property
    def title(self) -> str:
        """What a sentence calls it, such as "the shift caps" or "the rule 'rest after nights'"."""
        if self.name:
            return f"the rule {self.name!r}"
        return self.titles.get(self.label, f"the rule of the kind {self.kind!r}")

    @abstractmethod
    def words(self, instance: "Problem") -> str:
        """What it demands, such as "at most 5 in a row"."""


def weekends_of(days: int, start: date | None) -> list[range]:
    """The days of each weekend. The first may be a Sunday alone, and the last a Saturday."""
    saturday = SATURDAY - (start.weekday() if start else 0)
    return [range(max(day, 0), min(day + 2, days)) for day in range(saturday, days, 7)]


def name_of_day(day: int, start: date | None) -> str:
    """What messages call a day: its date, or its number if there are no dates."""
    return f"{start + timedelta(day)}" if start else f"day {day}"


@dataclass(frozen=True)
class Problem:
    """A whole problem. The name and the date of day 0 are labels: only its weekday is compared."""

    days: int
    shifts: tuple[Shift, ...]
    employees: tuple[Employee, ...]
    rules: tuple[Rule, ...] = ()  # the plain ones first
    name: str = field(default="instance", compare=False)
    start: date | None = field(default=None, compare=False)
    change_penalty: int = 0  # for each cell that is not as planned
    frozen_days: int = 0  # so many days from day 0 must stay as planned
    time_zone: str = ""
    clock_changes: tuple[ClockChange, ...] = ()  # in that zone, as far as they can matter
    accepted: tuple[Acceptance, ...] = ()
    waives_past: bool = False  # set only if the frozen days break a rule
    # Whether shares heed what people may work, and leave out those with no contracted hours. It is
    # set only where that matters, and checkpoints from before it keep their shares.
    fits_shares: bool = False
    ward: str = ""  # the workplace's own name, which stays from one period's file to the next
    named_days: tuple[tuple[int, str], ...] = field(default=(), compare=False, repr=False)
    # By name and day, why someone is away, if the file says more of that than the rules do.
    absences: tuple[tuple[str, int, str], ...] | None = field(
        default=None, compare=False, repr=False
    )
    # What else may stand for a shift, or for OFF, in the cells of its rosters' files.
    codes: tuple[tuple[str, int], ...] = field(default=(), compare=False)
    # A workbook's cells for the plain rules, by person ("" for all) and by label.
    places: Mapping[tuple[str, str], tuple[str, ...]] = field(
        default_factory=dict, compare=False, repr=False
    )
    first_weekday: int = field(init=False)

    def __post_init__(self) -> None:
        object.__setattr__(self, "first_weekday", self.start.weekday() if self.start else 0)

    def __getstate__(self) -> dict[str, Any]:
        """Without all that is cached, which is quicker to derive again than to send to a rank."""
        return {part.name: getattr(self, part.name) for part in fields(self)}

    @cached_property
    def stated(self) -> tuple[Rule, ...]:
        """The rules that are not plain. An instance of the benchmark has none."""
        return tuple(rule for rule in self.rules if not rule.clause)

    @cached_property
    def weekends(self) -> list[range]:
        """The days of each weekend, as far as they lie in the period."""
        return weekends_of(self.days, self.start)

    @property
    def names(self) -> list[str]:
        """Of the employees, and then of the shifts."""
        return [person.name for person in self.employees] + [shift.name for shift in self.shifts]

    @property
    def has_plan(self) -> bool:
        """Whether there is an earlier roster to start from or to stay close to."""
        return bool(self.employees[0].planned)

    @cached_property
    def work(self) -> frozenset[int]:
        """Every shift, and every combination."""
        return frozenset(range(len(self.shifts)))

    @cached_property
    def singles(self) -> frozenset[int]:
        """Every shift that is no combination."""
        return frozenset(index for index, shift in enumerate(self.shifts) if not shift.parts)

    @cached_property
    def lack_of_times(self) -> str | None:
        """What to tell a rule that needs the shifts' times, if some shift has none."""
        untimed = (s for s in self.shifts if s.start is None and not s.parts)
        return next((f"needs the times of the shift {s.base or s.name!r}" for s in untimed), None)

    @cached_property
    def most_minutes(self) -> int:
        """Those of the longest shift on every day."""
        return self.days * max(shift.minutes for shift in self.shifts)

    @cached_property
    def minutes_gained(self) -> int:
        """The most that changes of the clocks can add to all of anyone's duties."""
        most_duties = max(len(shift.parts) or 1 for shift in self.shifts)
        return most_duties * sum(max(0, -change.minutes) for change in self.clock_changes)

    @cached_property
    def everyone(self) -> tuple[int, ...]:
        """Every employee."""
        return tuple(range(len(self.employees)))

    @cached_property
    def index_of(self) -> dict[str, int]:
        """Each employee's index, by their name."""
        return {employee.name: index for index, employee in enumerate(self.employees)}

    @cached_property
    def groups(self) -> dict[str, tuple[int, ...]]:
        """The members of each group."""
        members: dict[str, list[int]] = {}
        for index, employee in enumerate(self.employees):
            for group in employee.groups:
                members.setdefault(group, []).append(index)
        return {group: tuple(indices) for group, indices in members.items()}

    @cached_property
    def worked_out(self) -> dict[object, Any]:
        """Where rules keep what they have derived from the whole instance, such as shares."""
        return {}

    def weekday(self, day: int) -> int:
        """From 0 for a Monday to 6 for a Sunday."""
        return (self.first_weekday + day) % 7

    def parts_of(self, cell: int) -> tuple[int, ...]:
        """The single shifts that are worked in a cell."""
        return () if cell == OFF else self.shifts[cell].parts or (cell,)

    def chosen_parts(self, cell: int, chosen: frozenset[int]) -> tuple[int, ...]:
        """Those that a choice of cells takes in: all, if it has only the combination itself."""
        parts = self.parts_of(cell) if cell in chosen else ()
        return tuple(part for part in parts if part in chosen) or parts

    def holding(self, cells: Collection[int]) -> frozenset[int]:
        """These cells, and each combination that has one of them as a part."""
        shifts = enumerate(self.shifts)
        return frozenset(cells).union(n for n, s in shifts if any(p in cells for p in s.parts))

    def by_shift(self, cells: frozenset[int]) -> list[frozenset[int]]:
        """The cells, with each shift's posts and combinations gathered in one set."""
        gathered: dict[str | int, list[int]] = {}
        for cell in sorted(cells):
            for part in [part for part in self.parts_of(cell) if part in cells] or [cell]:
                gathered.setdefault((part != OFF and self.shifts[part].base) or part, []).append(
                    cell
                )
        return [frozenset(posts) for posts in gathered.values()]

    def fixed_cells(self, employee: Employee) -> list[Pin]:
        """The frozen cells, and then the pinned ones."""
        return [*map(Pin._make, enumerate(employee.planned[: self.frozen_days])), *employee.pins]

    def bare(self) -> Self:
        """Without a plan, pins or a history, even one that the instance's own file gave."""
        staff = tuple(e._replace(pins=(), history=(), planned=()) for e in self.employees)
        return replace(self, employees=staff, change_penalty=0, frozen_days=0, waives_past=False)

    def shift_name(self, shift: int) -> str | None:
        """What the user calls a shift index, or None for a day off."""
        return None if shift == OFF else self.shifts[shift].name

    def day_name(self, day: int) -> str:
        """What messages call a day: its date, or its number if there are no dates."""
        return name_of_day(day, self.start)


AnyProblem = TypeVar("AnyProblem", bound=Problem)
_Found = TypeVar("_Found")


def derived(work: Callable[[AnyProblem], _Found]) -> Callable[[AnyProblem], _Found]:
    """Makes a function of an instance alone run once for each instance."""

    @wraps(work)
    def once(instance: AnyProblem) -> _Found:
        if work not in instance.worked_out:
            instance.worked_out[work] = work(instance)
        found: _Found = instance.worked_out[work]
        return found

    return once
