"""What a planner wants to know of a roster: its cover, its refused wishes and each one's load."""

from collections import Counter, defaultdict
from collections.abc import Iterator
from itertools import product
from typing import NamedTuple

from parallel_roster.problem.clock import minutes_in_row
from parallel_roster.problem.fairness.standing import usual_weekends
from parallel_roster.problem.instance import Employee, Instance
from parallel_roster.problem.mending.facts import StandingBreaches, as_it_stands, standing_breaches
from parallel_roster.problem.mending.replanning import Change, changes_from_plan
from parallel_roster.problem.roster import OFF, RosterArray
from parallel_roster.problem.rules.sick import minutes_of_leave
from parallel_roster.problem.rules.wish import Wish
from parallel_roster.problem.rules.wording import cell_words
from parallel_roster.problem.terms import ANY_SHIFT, terms_of
from parallel_roster.problem.validator import Verdict, check
from parallel_roster.reports.charges import Charge, charges_of
from parallel_roster.reports.staffing import CoverRow, cover_rows
from parallel_roster.reports.wages import WageBill, wage_bill


class RequestOutcome(NamedTuple):
    """A request, or all of one day's if they are against every shift."""

    employee: int
    day: int
    wanted: bool
    shift: str | None  # None for the whole day
    cost: int  # what it adds to this roster's
    met: bool

    def __str__(self) -> str:
        if self.shift is None:
            return "asked for any shift" if self.wanted else "asked for the day off"
        return f"asked {'for' if self.wanted else 'not to work'} {self.shift}"


class Load(NamedTuple):
    """What one employee works in all, and how many of their requests are granted."""

    employee: Employee
    hours: float  # with leave
    leave_hours: float
    weekends: int
    counts: list[int]  # by shift
    wishes_met: int
    wishes: int

    @property
    def share_met(self) -> float | None:
        """The share of requests granted, or None if they made none."""
        return self.wishes_met / self.wishes if self.wishes else None


class Findings(NamedTuple):
    """All that the reports say of a roster, worked out once for every format."""

    instance: Instance
    rows: list[list[int]]
    verdict: Verdict
    cover: list[CoverRow]
    charges: list[Charge]
    refused: list[RequestOutcome]
    loads: list[Load]
    changes: list[Change]
    wages: WageBill | None
    standing: StandingBreaches


def examine(instance: Instance, roster: RosterArray) -> Findings:
    """Checks a roster, and works out its cover, refused requests and workloads."""
    rows: list[list[int]] = roster.tolist()
    judged = as_it_stands(instance, roster)
    wishes = sorted(_wishes(instance, rows), key=lambda wish: wish[:2])
    asked = Counter(wish.employee for wish in wishes)
    met = Counter(wish.employee for wish in wishes if wish.met)
    loads, usual = [], usual_weekends(instance)
    for index, (employee, row) in enumerate(zip(instance.employees, rows, strict=True)):
        counts = [row.count(shift) for shift in range(len(instance.shifts))]
        minutes, weekends = minutes_in_row(instance, row), usual.value(instance, employee, row)
        leave = minutes_of_leave(instance, employee)
        hours = (minutes + leave) / 60, leave / 60
        loads.append(Load(employee, *hours, weekends, counts, met[index], asked[index]))
    return Findings(
        instance=instance,
        rows=rows,
        verdict=check(judged, roster),
        cover=cover_rows(instance, rows),
        charges=list(charges_of(judged, rows)),
        refused=[wish for wish in wishes if not wish.met],
        loads=loads,
        changes=changes_from_plan(instance, roster),
        wages=wage_bill(instance, rows),
        standing=standing_breaches(judged, rows),
    )


def _outcomes(
    instance: Instance, rows: list[list[int]], wish: Wish, cost: int
) -> Iterator[RequestOutcome]:
    cells, wanted = wish.shifts, wish.wanted
    if OFF in cells:  # "not off" is "any shift", and so on
        cells, wanted = instance.work - cells, not wanted
    name = None if cells == instance.work else cell_words(instance, cells)
    for employee, day in product(wish.staff, wish.days.within(instance.days)):
        met = (rows[employee][day] in cells) == wanted
        yield RequestOutcome(employee, day, wanted, name, cost * (not met), met)


def _wishes(instance: Instance, rows: list[list[int]]) -> Iterator[RequestOutcome]:
    for rule in instance.stated:
        if isinstance(rule, Wish) and rule.cost is not None:  # a hard one is a rule like any other
            yield from _outcomes(instance, rows, rule, rule.cost)
    terms = terms_of(instance)  # the benchmark's requests are listed by shift, as they were made
    for employee, day, shift, weight in terms.on_requests:
        met = rows[employee][day] != OFF if shift == ANY_SHIFT else rows[employee][day] == shift
        name = None if shift == ANY_SHIFT else instance.shifts[shift].name
        yield RequestOutcome(employee, day, True, name, weight * (not met), met)
    against: dict[tuple[int, int], Counter[int]] = defaultdict(Counter)
    for employee, day, shift, weight in terms.off_requests:
        against[employee, day][shift] += weight
    for (employee, day), weights in against.items():
        worked = rows[employee][day]
        if len(weights) == len(instance.shifts):
            yield RequestOutcome(employee, day, False, None, weights[worked], worked == OFF)
            continue
        for shift, weight in weights.items():
            met = worked != shift
            yield RequestOutcome(
                employee, day, False, instance.shifts[shift].name, weight * (not met), met
            )
