"""Writes people, shifts, days and amounts as the cells of a workbook hold them."""

from collections.abc import Iterable
from datetime import date, timedelta

from parallel_roster.formats.common.dates import DEFAULT_START, WEEKDAYS
from parallel_roster.formats.common.names import name_key
from parallel_roster.formats.instances.json.selectors import SelectorSpeller
from parallel_roster.formats.instances.workbook import layout
from parallel_roster.formats.instances.workbook.days import GROUPS
from parallel_roster.formats.instances.workbook.lists import as_item
from parallel_roster.problem.days import Days
from parallel_roster.problem.instance import OFF, Instance
from parallel_roster.problem.rule_keys import Cells, Staff


class CellSpeller:
    """For one instance."""

    def __init__(self, instance: Instance) -> None:
        self._instance, self._speller = instance, SelectorSpeller(instance)
        self._taken = {*map(name_key, (*instance.names, *instance.groups))}

    def staff(self, chosen: Staff) -> str:
        """Everyone, or groups and names."""
        if len(chosen) == len(self._instance.employees) and layout.EVERYONE not in self._taken:
            return layout.EVERYONE
        return listed(self._speller.staff(chosen)) or layout.NOBODY

    def cells(self, chosen: Cells) -> str:
        """Shifts, and perhaps a day off."""
        names = self._speller.cells(chosen - {OFF}) + ["off"] * (OFF in chosen)
        return listed(names) or layout.NONE

    def days(self, chosen: Days) -> str | date:
        """Weekdays and dates."""
        weekdays = sorted(map(self._instance.weekday, chosen.weekly))
        dates = [self.date(day) for day in sorted(chosen.single)]
        if len(dates) == 1 and not weekdays:
            return dates[0]
        group = next((name for name, days in GROUPS.items() if [*days] == weekdays), None)
        weekly = group or ", ".join(WEEKDAYS[weekday][:3] for weekday in weekdays)
        return "; ".join(filter(None, [weekly, *map(str, dates)])) or layout.NONE

    def date(self, day: int) -> date:
        """An instance without dates is given some."""
        return (self._instance.start or DEFAULT_START) + timedelta(day)


def listed(names: Iterable[str]) -> str:
    """With commas between them."""
    return ", ".join(map(as_item, names))


def hours(minutes: int) -> int | float | str:
    """A number of hours if that is exact, and else such as 7:20."""
    if minutes % 15:
        return f"{'-' * (minutes < 0)}{abs(minutes) // 60}:{abs(minutes) % 60:02}"
    return minutes / 60 if minutes % 60 else minutes // 60


def importance(cost: int | None) -> int | str:
    """The cost, or the word for what must be kept."""
    return layout.MUST if cost is None else cost
