"""How a roster meets its cover: by shift, and by line where there are skills."""

from collections import Counter
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from parallel_roster.problem.instance import OFF, Instance
from parallel_roster.problem.rules.base import CountedRows
from parallel_roster.problem.rules.between.cover import CoverLine
from parallel_roster.problem.rules.between.timed_cover import cover_lines
from parallel_roster.problem.rules.wording import listed, staff_words


class Staffing(NamedTuple):
    """How many people a roster has in one line of cover on one day, beside what is needed."""

    people: int
    least: int
    most: int | None
    cost: int
    is_broken: bool = False  # a hard limit

    @property
    def surplus(self) -> int:
        """People beyond those allowed. Negative if some are missing."""
        if self.people < self.least:
            return self.people - self.least
        return 0 if self.most is None else max(0, self.people - self.most)

    @property
    def required(self) -> str:
        """Such as "2", "2-4", "2+" or "≤4"."""
        if self.most is None:
            return f"{self.least}+"
        if self.least == self.most:
            return str(self.least)
        return f"{self.least}-{self.most}" if self.least else f"≤{self.most}"


class CoverRow(NamedTuple):
    """All the cover that counts the same people on the same shifts."""

    label: str
    shift: int | None  # whose colour it takes, if it is about one shift
    by_day: dict[int, Staffing]


def cover_rows(instance: Instance, rows: list[list[int]]) -> list[CoverRow]:
    """A row for each shift of the plain cover, and then those of the cover lines."""
    plain: list[list[CoverLine]] = [[] for _ in instance.shifts]
    alike: dict[object, list[CoverLine]] = {}
    for line in (rule for rule in instance.rules if isinstance(rule, CoverLine)):
        key = line.staff, line.shifts, line.shifts_before
        (plain[min(line.shifts)] if line.clause else alike.setdefault(key, [])).append(line)
    counted, has_others = (
        CountedRows(rows),
        bool(alike) or len(cover_lines(instance)) > sum(map(len, plain)),
    )
    stated = [_line_row(instance, counted, lines) for lines in alike.values()]
    return [
        CoverRow(instance.shifts[shift].name, shift, dict(_days(instance, counted, lines)))
        for shift, lines in enumerate(plain)
        if lines or not has_others
    ] + sorted(stated, key=lambda row: (row.shift is None, row.shift))


def _line_row(instance: Instance, rows: CountedRows, lines: Sequence[CoverLine]) -> CoverRow:
    staff, cells = lines[0].staff, lines[0].shifts
    label = lines[0].shift_words(instance)
    if len(staff) < len(instance.employees):
        label += f": {staff_words(instance, staff)}"
    if names := [*dict.fromkeys(line.name for line in lines if line.name)]:
        label += f" ({listed(names)})"
    is_one_shift = len(instance.by_shift(cells)) == 1 and OFF not in cells
    return CoverRow(label, min(cells) if is_one_shift else None, dict(_days(instance, rows, lines)))


def _days(
    instance: Instance, rows: CountedRows, lines: Sequence[CoverLine]
) -> Iterator[tuple[int, Staffing]]:
    """Where several lines share a day, the tightest limits are shown, and all the costs."""
    by_day: dict[int, list[CoverLine]] = {}
    costs: Counter[int] = Counter()
    broken = set()
    for line in lines:
        for day in line.days.within(instance.days):
            by_day.setdefault(day, []).append(line)
        for breach in line.breaches(instance, rows):
            costs[breach.days.start] += breach.amount * (breach.weight or 0)
            if breach.weight is None:
                broken.add(breach.days.start)
    for day, today in by_day.items():
        least, people = max(line.min or 0 for line in today), today[0].people(instance, rows, day)
        limits = [line.max for line in today if line.max is not None]
        most = min((n for n in limits if n <= max(least, len(lines[0].staff))), default=None)
        yield day, Staffing(people, least, most, costs[day], day in broken)
