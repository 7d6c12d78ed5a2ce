"""A `Model`'s methods for rest, pay and rotas that repeat."""

from collections.abc import Iterable
from datetime import date
from typing import Literal

from parallel_roster.api.rule_methods import Days, Names, RuleMethods, sequence


class ClockMethods(RuleMethods):
    """As there, each takes the keys of its entry. `first` is the key `from`."""

    def add_rest(
        self,
        minutes: int,
        *,
        shifts: Names | None = None,
        days: Days | None = None,
        staff: Names | None = None,
        cost: int | None = None,
        name: str | None = None,
    ) -> None:
        """So long passes from the end of a day's last duty, if it is on `shifts`, to the next."""
        keys = {"minutes": minutes, "shifts": shifts, "days": days}
        self._state("rules", "add_rest", kind="rest", **keys, staff=staff, cost=cost, name=name)

    def add_pay(
        self,
        rate: float,
        *,
        after: int | None = None,
        per: Literal["period", "week"] | int | None = None,
        shifts: Names | None = None,
        days: Days | None = None,
        staff: Names | None = None,
        name: str | None = None,
    ) -> None:
        """Each hour costs `rate` or, with `after`, each started one beyond so many minutes."""
        keys = {"rate": rate, "after": after, "per": per, "shifts": shifts, "days": days}
        self._state("rules", "add_pay", kind="pay", **keys, staff=staff, name=name)

    def add_same_all_week(
        self,
        *,
        shifts: Names | None = None,
        staff: Names | None = None,
        cost: int | None = None,
        name: str | None = None,
    ) -> None:
        """From Monday to Sunday, the days on the shifts all have the same one."""
        keys = {"kind": "same_all_week", "shifts": shifts}
        self._state("rules", "add_same_all_week", **keys, staff=staff, cost=cost, name=name)

    def add_repeats(
        self,
        cells: Iterable[Names],
        first: int | date,
        *,
        staff: Names | None = None,
        cost: int | None = None,
        name: str | None = None,
    ) -> None:
        """From the day `first` on, the days hold `cells` in turn, again and again."""
        keys = {"kind": "repeats", "cells": sequence(cells), "from": first}
        self._state("rules", "add_repeats", **keys, staff=staff, cost=cost, name=name)

    def add_alternate_weekends(
        self,
        first: int | date,
        *,
        shifts: Names | None = None,
        staff: Names | None = None,
        cost: int | None = None,
        name: str | None = None,
    ) -> None:
        """After the week of `first`, every second weekend is off. The others are on `shifts`."""
        keys = {"kind": "alternate_weekends", "from": first, "shifts": shifts}
        self._state("rules", "add_alternate_weekends", **keys, staff=staff, cost=cost, name=name)
