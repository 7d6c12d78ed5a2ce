"""Builds an instance in code, with the checks and limits that a file gets."""

from collections.abc import Callable, Iterable, Mapping
from datetime import date, time

from parallel_roster.api.arguments import Day
from parallel_roster.api.clock_methods import ClockMethods
from parallel_roster.api.entries import Entry, given, several, with_entries
from parallel_roster.api.rule_methods import Names
from parallel_roster.formats.common.dates import Horizon
from parallel_roster.formats.common.fields import Field
from parallel_roster.formats.common.mistakes import Place, Source
from parallel_roster.formats.instances.draft import Draft, people, weight
from parallel_roster.problem import limits
from parallel_roster.problem.instance import Instance
from parallel_roster.problem.terms import Cover, Request

_Step = Callable[[Draft], None]
_SHIFTS, _STAFF, _OTHERS = range(3)  # the order in which a draft takes them


class Model(ClockMethods):
    """Takes an instance's parts in any order. A day is a number from 0 or, with `start`, a date.

    Mistakes are raised by `build`, as an InputError that names the call.
    """

    def __init__(
        self,
        days: int,
        *,
        start: date | None = None,
        name: str = "model",
        time_zone: str | None = None,
    ) -> None:
        super().__init__()
        if time_zone is not None:
            self._entries.append(Entry("time_zone", "Model", time_zone))
        self._groups: dict[int, list[str]] = {}
        self._days, self._start, self._name = days, start, name
        self._source = Source("Model")
        self._shifts: list[str] = []
        self._staff: list[str] = []
        self._steps: list[tuple[int, str, _Step]] = []

    def add_shift(
        self,
        name: str,
        minutes: int,
        *,
        not_followed_by: Iterable[str] = (),
        posts: Names | None = None,
        start: time | None = None,
        end: time | None = None,
    ) -> None:
        """Adds a kind of shift. `not_followed_by` names those that are banned the day after.

        Each person on it fills one of its `posts`, if it has any.
        """
        if keys := given(posts=several(posts), start=start, end=end):
            self._entries.append(Entry("shifts", f"add_shift({name!r})", keys, len(self._shifts)))
        banned = [not_followed_by] if isinstance(not_followed_by, str) else [*not_followed_by]

        def step(draft: Draft) -> None:
            length = self._field(minutes).number("minutes", limits.MAX_SHIFT_MINUTES)
            draft.add_shift(length, [draft.shifts.index(self._field(other)) for other in banned])

        self._shifts.append(name)
        self._steps.append((_SHIFTS, f"add_shift({name!r})", step))

    def add_combination(self, *shifts: str) -> None:
        """Lets one person work these shifts on one day, in a cell such as "Lunch+Dinner"."""
        self._entries.append(Entry("combinations", f"add_combination{shifts!r}", [*shifts]))

    def add_employee(
        self,
        name: str,
        *,
        min_minutes: int | None = None,
        max_minutes: int | None = None,
        min_run: int | None = None,
        max_run: int | None = None,
        min_off: int | None = None,
        max_weekends: int | None = None,
        caps: Mapping[str, int | None] | None = None,
        days_off: Iterable[Day] = (),
        posts: Names | None = None,
        history: Iterable[str | None] | None = None,
        carried: Mapping[str, int] | None = None,
        start: Day | None = None,
        end: Day | None = None,
    ) -> None:
        """The rules are hard, and None is no limit. `caps` holds the most of each shift.

        `posts` are those that they may fill, `history` is their shifts up to day 0, and `carried`
        is what earlier periods add to a total or a fair share, by its name. `start` and `end` are
        the first and last day of someone who joins or leaves.
        """
        if keys := given(
            posts=several(posts), history=history, carried=carried, start=start, end=end
        ):
            self._entries.append(Entry("staff", f"add_employee({name!r})", keys, len(self._staff)))
        rules = {
            "min_minutes": min_minutes,
            "max_minutes": max_minutes,
            "min_run": min_run,
            "max_run": max_run,
            "min_off": min_off,
            "max_weekends": max_weekends,
        }
        index, most, away = len(self._staff), dict(caps or {}), list(days_off)

        def step(draft: Draft) -> None:
            draft.add_employee(
                Place(self._source),
                {
                    draft.shifts.index(self._field(shift)): self._field(cap).number("a cap")
                    for shift, cap in most.items()
                    if cap is not None
                },
                {rule: self._field(n).number(rule) for rule, n in rules.items() if n is not None},
            )
            for day in (draft.horizon.either(self._field(free)) for free in away):
                draft.add_days_off(index, day, day)

        self._staff.append(name)
        self._steps.append((_STAFF, f"add_employee({name!r})", step))

    def accept(self, rule: str, *, employee: str | None = None, day: Day | None = None) -> None:
        """Lets a breach of a hard rule stand, as the checked roster or the start has it."""
        keys = given(rule=rule, employee=employee, day=day)
        self._entries.append(Entry("accepted", f"accept({rule!r})", keys))

    def add_group(self, name: str, staff: Names) -> None:
        """Puts people in a group, such as a skill. Its name then serves wherever `staff` does."""
        members = [staff] if isinstance(staff, str) else [*staff]

        def step(draft: Draft) -> None:
            if not members:
                Place(self._source).report("a group needs somebody in it")
            for member in members:
                self._groups.setdefault(draft.staff.index(self._field(member)), []).append(name)

        self._steps.append((_OTHERS, f"add_group({name!r})", step))

    def add_cover(
        self,
        shift: str,
        required: int,
        *,
        days: Iterable[Day] | None = None,
        under: int = 100,
        over: int = 1,
    ) -> None:
        """Asks for people on `days`, or on every day. A later call overrides an earlier one.

        `under` and `over` are the costs of each person too few and too many.
        """
        chosen = None if days is None else list(days)

        def step(draft: Draft) -> None:
            weights = weight(self._field(under), "under"), weight(self._field(over), "over")
            demand = draft.shifts.index(self._field(shift)), people(self._field(required)), *weights
            for day in range(draft.horizon.days) if chosen is None else chosen:
                cover = Cover(draft.horizon.either(self._field(day)), *demand)
                draft.cover[cover[:2]] = cover

        self._steps.append((_OTHERS, f"add_cover({shift!r})", step))

    def add_request(
        self, employee: str, day: Day, shift: str | None, *, wanted: bool = True, cost: int = 1
    ) -> None:
        """A wish to work a shift or, unless `wanted`, not to. A shift of None is the day off.

        So None with `wanted=False` is a wish to work, on any shift.
        """

        def step(draft: Draft) -> None:
            who, when = draft.staff.index(self._field(employee)), self._field(day)
            cell, price = (who, draft.horizon.either(when)), weight(self._field(cost), "cost")
            if shift is None:
                draft.add_day_request(when.place, not wanted, *cell, price)
            else:
                which = draft.shifts.index(self._field(shift))
                draft.add_request(when.place, wanted, Request(*cell, which, price))

        self._steps.append((_OTHERS, f"add_request({employee!r}, {day})", step))

    def build(self) -> Instance:
        """Checks all that was added and returns the instance. An InputError lists the mistakes."""
        source = self._source = Source("Model")
        self._groups = {}
        days = self._field(self._days).number("days", limits.MAX_DAYS, least=1)
        source.raise_mistakes()
        start = self._start and date(self._start.year, self._start.month, self._start.day)
        names = (map(self._field, names) for names in (self._shifts, self._staff))
        draft = Draft(source, Horizon(days, start), *names)
        for _, call, step in sorted(self._steps, key=lambda entry: entry[0]):
            source.raise_mistakes()
            source.name = call
            step(draft)
        plain = draft.finish(self._name)
        entries = [
            Entry("staff", "add_group", given(groups=groups), index)
            for index, groups in self._groups.items()
        ]
        entries += self._entries
        return with_entries(plain, entries) if entries else plain

    def _field(self, value: object) -> Field:
        return Field(str(value).strip(), Place(self._source))
