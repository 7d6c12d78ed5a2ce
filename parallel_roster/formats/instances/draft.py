"""An instance while it is being read: the checks that are the same in every format."""

from collections import Counter
from collections.abc import Iterable, Mapping
from itertools import islice

from parallel_roster.formats.common.dates import Horizon
from parallel_roster.formats.common.fields import Field
from parallel_roster.formats.common.mistakes import BAD, Place, Source
from parallel_roster.formats.common.names import Names
from parallel_roster.problem import limits
from parallel_roster.problem.core import weekends_of
from parallel_roster.problem.instance import Employee, Instance, Shift
from parallel_roster.problem.rules.wording import hour_words
from parallel_roster.problem.terms import (
    ANY_SHIFT,
    NO_RUN_LIMIT,
    Contract,
    Cover,
    Request,
    Terms,
    with_terms,
)


class Draft:
    """Takes the shifts, then the staff, in the order of their names. Any value may be BAD."""

    def __init__(
        self, source: Source, horizon: Horizon, shifts: Iterable[Field], staff: Iterable[Field]
    ) -> None:
        self._source, self.horizon = source, horizon
        self.weekends = weekends_of(horizon.days, horizon.start)
        self.shifts = self._declare("shift", shifts, limits.MAX_SHIFTS)
        self.staff = self._declare("employee", staff, limits.MAX_EMPLOYEES)
        if horizon.days * len(self.shifts.all) * len(self.staff.all) > limits.MAX_CELLS:
            raise source.error(
                f"employees x days x shifts is above the limit of {limits.MAX_CELLS:,}"
            )
        self._shifts: list[Shift] = []
        self._bans: list[tuple[int, ...]] = []
        self._contracts: list[Contract] = []
        self._days_off = [0] * len(self.staff.all)  # a bit for each day
        self._requests: dict[bool, list[Request]] = {True: [], False: []}
        self._request_weights: Counter[tuple[bool, int, int]] = Counter()
        self.cover: dict[tuple[int, int], Cover] = {}

    def add_shift(self, minutes: int, not_followed_by: Iterable[int]) -> None:
        """Defines the next shift, in the order in which the names were given."""
        name = self.shifts.all[len(self._shifts)]
        self._shifts.append(Shift(name, minutes))
        self._bans.append(tuple(sorted({*not_followed_by})))

    def add_employee(self, place: Place, caps: Mapping[int, int], rules: Mapping[str, int]) -> None:
        """`rules` is keyed by the fields of Contract. What is left out is unlimited."""
        days, least = self.horizon.days, {"min_minutes": 0, "min_run": 1, "min_off": 1, **rules}
        longest = max(shift.minutes for shift in self._shifts)
        unlimited = {
            "max_minutes": max(days * longest, least["min_minutes"]),
            "max_run": max(NO_RUN_LIMIT, least["min_run"]),
            "max_weekends": len(self.weekends),
        }
        most = tuple(caps.get(shift, days) for shift in range(len(self._shifts)))
        contract = Contract(caps=most, days_off=(), **unlimited | least)
        if contract.min_minutes > contract.max_minutes != BAD:
            ends = map(hour_words, (contract.min_minutes, contract.max_minutes))
            place.report("the minimum of {} is above the maximum of {}".format(*ends))
        if contract.min_run > contract.max_run > 0:
            low, high = contract.min_run, contract.max_run
            place.report(f"the minimum of {low} days in a row is above the maximum of {high}")
        self._contracts.append(contract)

    def add_days_off(self, employee: int, first: int, last: int) -> None:
        """Keeps an employee off from `first` to `last`, both included."""
        if BAD not in (employee, first, last):
            self._days_off[employee] |= (2 << last) - (1 << first)

    def add_request(self, place: Place, wanted: bool, request: Request) -> None:
        """Adds a wish to work (`wanted`) or not to. Too much weight on one day is a mistake."""
        if BAD in request:
            return
        key = wanted, request.employee, request.day
        self._request_weights[key] += request.weight
        if self._request_weights[key] > limits.MAX_WEIGHT:
            place.report(f"this day's requests weigh more than {limits.MAX_WEIGHT:,}")
        self._requests[wanted].append(request)
        if len(self._requests[True]) + len(self._requests[False]) > limits.MAX_REQUESTS:
            raise place.error(f"more than the limit of {limits.MAX_REQUESTS:,} requests")

    def add_day_request(
        self, place: Place, to_work: bool, employee: int, day: int, cost: int
    ) -> None:
        """A wish to work on the day, whichever the shift, or to have it off."""
        for shift in [ANY_SHIFT] if to_work else range(len(self.shifts.all)):
            self.add_request(place, to_work, Request(employee, day, shift, cost))

    def add_cover(self, place: Place, cover: Cover) -> None:
        """Says how many people a shift needs on a day. To say it twice is a mistake."""
        if BAD not in cover[:2] and cover[:2] in self.cover:
            shift = self.shifts.all[cover.shift]
            place.report(f"the cover of shift {shift!r} on day {cover.day} is given twice")
        self.cover[cover[:2]] = cover

    def finish(self, name: str) -> Instance:
        """Raises the mistakes that were noted, or else returns the instance."""
        self._source.raise_mistakes()
        away = zip(self._contracts, map(_set_bits, self._days_off), strict=True)
        terms = Terms(
            not_followed_by=tuple(self._bans),
            contracts=tuple(contract._replace(days_off=days) for contract, days in away),
            cover=tuple(self.cover.values()),
            on_requests=tuple(self._requests[True]),
            off_requests=tuple(self._requests[False]),
        )
        days, staff = self.horizon.days, tuple(map(Employee, self.staff.all))
        frame = Instance(days, tuple(self._shifts), staff, name=name, start=self.horizon.start)
        return with_terms(frame, terms)

    def _declare(self, kind: str, names: Iterable[Field], most: int) -> Names:
        fields = list(islice(names, most + 1))
        if not fields:
            raise self._source.error(f"no {kind} is listed")
        if len(fields) > most:
            raise fields[most].place.error(f"more than the limit of {most:,} {kind}s")
        return Names.declared(kind, fields)


def weight(field: Field, what: str = "the weight") -> int:
    """Reads the cost of breaking something once: a whole number up to the limit on weights."""
    return field.number(what, limits.MAX_WEIGHT)


def people(field: Field) -> int:
    """Reads how many people a shift needs."""
    return field.number("the number of people", limits.MAX_REQUIRED)


def _set_bits(bits: int) -> tuple[int, ...]:
    return tuple(index for index, bit in enumerate(f"{bits:b}"[::-1]) if bit == "1")
