"""A `Model`'s methods for leave, cover lines and each kind of rule."""

from collections import Counter
from collections.abc import Iterable, Mapping
from datetime import date, time
from typing import Literal

from parallel_roster.api.entries import Entry, given, several

Names = str | Iterable[str]
Days = int | date | str | Iterable[int | date | str]
_SELECTORS = ("staff", "shifts", "days", "posts", "with", "friday")


class RuleMethods:
    """Each method takes the keys of its entry in a JSON instance, and they mean the same.

    A selector is one name or day, or several. One that is left out is everyone, any shift or every
    day. Without its cost, a rule is hard.
    """

    def __init__(self) -> None:
        self._entries: list[Entry] = []
        self._calls: Counter[str] = Counter()

    def add_leave(
        self,
        staff: Names,
        days: Days,
        *,
        minutes: int = 0,
        sick: bool = False,
        study: bool = False,
        start: time | None = None,
        end: time | None = None,
    ) -> None:
        """Free days, or their time from `start` to `end`, each worth `minutes`.

        `sick` ones excuse the runs and hours they spoil. `study` is a duty, for rest and patterns.
        """
        kind = "sick" if sick else "study" if study else None
        keys = {"staff": staff, "days": days, "minutes": minutes, "from": start, "to": end}
        self._state("leave", "add_leave", kind=kind, **keys)

    def add_cover_line(
        self,
        shifts: Names = "work",
        *,
        start: time | None = None,
        end: time | None = None,
        min: int | None = None,
        max: int | None = None,
        under: int | None = None,
        over: int | None = None,
        squared: bool = False,
        staff: Names | None = None,
        posts: Names | None = None,
        days: Days | None = None,
        name: str | None = None,
    ) -> None:
        """On each day, from `min` to `max` of the people are on these shifts in all.

        With `start` and `end`, it counts those on duty in each quarter of an hour between them.
        """
        self._state(
            "cover",
            "add_cover_line",
            **{"from": start, "to": end},
            shifts=shifts,
            min=min,
            max=max,
            under=under,
            over=over,
            squared=squared,
            staff=staff,
            posts=posts,
            days=days,
            name=name,
        )

    def add_wish(
        self,
        staff: Names,
        days: Days,
        *,
        shifts: Names | None = None,
        posts: Names | None = None,
        wanted: bool = True,
        cost: int | None = None,
        name: str | None = None,
    ) -> None:
        """On each day, each person is on one of the shifts or, unless `wanted`, on none."""
        self._state(
            "requests",
            "add_wish",
            staff=staff,
            days=days,
            shifts=shifts,
            posts=posts,
            wanted=wanted,
            cost=cost,
            name=name,
        )

    def add_run(
        self,
        *,
        shifts: Names | None = None,
        min: int | None = None,
        max: int | None = None,
        staff: Names | None = None,
        cost: int | None = None,
        name: str | None = None,
    ) -> None:
        """Each stretch of days in a row on the shifts is from `min` to `max` long."""
        self._state(
            "rules",
            "add_run",
            kind="run",
            shifts=shifts,
            min=min,
            max=max,
            staff=staff,
            cost=cost,
            name=name,
        )

    def add_pattern(
        self,
        cells: Iterable[Names],
        *,
        days: Days | None = None,
        staff: Names | None = None,
        cost: int | None = None,
        name: str | None = None,
    ) -> None:
        """No days in a row hold `cells`, such as `["N", "off", "work"]`, from one of `days`."""
        self._state(
            "rules",
            "add_pattern",
            kind="pattern",
            cells=sequence(cells),
            days=days,
            staff=staff,
            cost=cost,
            name=name,
        )

    def add_total(
        self,
        count: Literal["shifts", "minutes", "weekends"],
        *,
        shifts: Names | None = None,
        days: Days | None = None,
        min: int | None = None,
        max: int | None = None,
        per: Literal["period", "week"] | int = "period",
        squared: bool = False,
        staff: Names | None = None,
        friday: Names | None = None,
        cost: int | None = None,
        name: str | None = None,
    ) -> None:
        """Limits what is counted in the period, each week, or any `per` days in a row."""
        self._state(
            "rules",
            "add_total",
            kind="total",
            count=count,
            shifts=shifts,
            days=days,
            min=min,
            max=max,
            per=per,
            squared=squared,
            staff=staff,
            friday=friday,
            cost=cost,
            name=name,
        )

    def add_workload(
        self,
        worth: Mapping[str, int],
        *,
        days: Days | None = None,
        min: int | None = None,
        max: int | None = None,
        squared: bool = False,
        flat: bool = False,
        staff: Names | None = None,
        cost: int | None = None,
        name: str | None = None,
    ) -> None:
        """Limits the sum over the period of what each day is `worth`, by its shift."""
        units = [{"shifts": [shift], "units": n} for shift, n in worth.items()]
        self._state(
            "rules",
            "add_workload",
            kind="workload",
            worth=units,
            days=days,
            min=min,
            max=max,
            squared=squared,
            flat=flat,
            staff=staff,
            cost=cost,
            name=name,
        )

    def add_fair(
        self,
        count: Literal["shifts", "minutes", "weekends"],
        *,
        shifts: Names | None = None,
        days: Days | None = None,
        staff: Names | None = None,
        friday: Names | None = None,
        cost: int | None = None,
        name: str | None = None,
    ) -> None:
        """Each person does their share of what cover asks, by their contracted hours."""
        self._state(
            "rules",
            "add_fair",
            kind="fair",
            count=count,
            shifts=shifts,
            days=days,
            staff=staff,
            friday=friday,
            cost=cost,
            name=name,
        )

    def add_weekends_in_a_row(
        self,
        max: int,
        *,
        shifts: Names | None = None,
        staff: Names | None = None,
        friday: Names | None = None,
        cost: int | None = None,
        name: str | None = None,
    ) -> None:
        """At most `max` weekends in a row have one of the shifts."""
        self._state(
            "rules",
            "add_weekends_in_a_row",
            kind="weekends_in_a_row",
            max=max,
            shifts=shifts,
            staff=staff,
            friday=friday,
            cost=cost,
            name=name,
        )

    def add_occurrences(
        self,
        patterns: Iterable[tuple[Iterable[Names], Days | None]],
        *,
        min: int | None = None,
        max: int | None = None,
        squared: bool = False,
        flat: bool = False,
        staff: Names | None = None,
        cost: int | None = None,
        name: str | None = None,
    ) -> None:
        """Limits how often some patterns occur in all. Each is its cells, and its first days."""
        motifs = [given(cells=sequence(cells), days=several(days)) for cells, days in patterns]
        self._state(
            "rules",
            "add_occurrences",
            kind="occurrences",
            patterns=motifs,
            min=min,
            max=max,
            squared=squared,
            flat=flat,
            staff=staff,
            cost=cost,
            name=name,
        )

    def add_apart(
        self,
        staff: Names,
        *,
        shifts: Names | None = None,
        days: Days | None = None,
        by: Literal["shift", "time"] | None = None,
        cost: int | None = None,
        name: str | None = None,
    ) -> None:
        """No two of the people share a shift or, `by` time, more than an hour."""
        self._state(
            "rules",
            "add_apart",
            kind="apart",
            staff=staff,
            shifts=shifts,
            days=days,
            by=by,
            cost=cost,
            name=name,
        )

    def add_together(
        self,
        staff: Names,
        mates: Names,
        *,
        shifts: Names | None = None,
        days: Days | None = None,
        by: Literal["shift", "time"] | None = None,
        cost: int | None = None,
        name: str | None = None,
    ) -> None:
        """The people work a shift only if another of `mates` is on it or, `by` time, on half."""
        self._state(
            "rules",
            "add_together",
            kind="together",
            staff=staff,
            **{"with": mates},
            shifts=shifts,
            days=days,
            by=by,
            cost=cost,
            name=name,
        )

    def _state(self, section: str, method: str, **keys: object) -> None:
        self._calls[method] += 1
        call = f"{method}, call {self._calls[method]}"
        if keys.get("name"):
            call = f"{method}(name={keys['name']!r})"
        lists = {key: several(value) for key, value in keys.items() if key in _SELECTORS}
        self._entries.append(Entry(section, call, given(**keys | lists)))


def sequence(cells: Iterable[Names]) -> list[object]:
    """A list of selectors, one for each of some days in a row."""
    return [several(cell) for cell in ([cells] if isinstance(cells, str) else cells)]
