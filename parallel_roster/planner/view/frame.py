"""The frame: the days, shifts and people, and all else that does not hang on the roster."""

from collections.abc import Iterable

from parallel_roster.planner.view.wording import day_labels
from parallel_roster.problem.absences import absences_of, parts_of_days
from parallel_roster.problem.clock import time_words
from parallel_roster.problem.combinations import JOINT
from parallel_roster.problem.instance import OFF, Employee, Instance, Shift
from parallel_roster.problem.rule_keys import Json
from parallel_roster.problem.rules.base import Rule
from parallel_roster.problem.rules.employment import employed_days
from parallel_roster.problem.rules.own import rules_of
from parallel_roster.problem.rules.sick import sick_days
from parallel_roster.problem.rules.wish import Wish
from parallel_roster.problem.rules.wording import cell_words
from parallel_roster.problem.terms import contract_of
from parallel_roster.reports import style
from parallel_roster.reports.pages.abbreviations import shift_codes

_ROOM_FOR_A_CODE = 2.4  # in a narrow cell, in units of the font's size


def frame_of(instance: Instance) -> Json:
    """Each person's `away` and `wishes` are words by day."""
    names: dict[int, list[str]] = {}
    for day, name in instance.named_days:
        names.setdefault(day, []).append(name)
    days = zip(style.calendar(instance), day_labels(instance).items(), strict=True)
    looks = _codes(instance), style.shift_colours(instance)
    return {
        "title": instance.ward or instance.name,
        "days": [
            day._asdict()
            | {"date": date, "label": label, "name": ", ".join(names.get(day.day, ()))}
            for day, (date, label) in days
        ],
        "shifts": [
            {"name": shift.name, "code": code, "colour": f"#{colour}", "times": _times(shift)}
            for shift, code, colour in zip(instance.shifts, *looks, strict=True)
        ],
        "people": [
            {
                "name": employee.name,
                "groups": employee.groups,
                "away": _away(instance, employee),
                "wishes": wish_words(instance, rules_of(instance, employee)),
            }
            for employee in instance.employees
        ],
    }


def _codes(instance: Instance) -> list[str]:
    """The hand-out's, but that a combination goes by its parts, and not by a number."""
    codes = shift_codes(instance, _ROOM_FOR_A_CODE)
    for cell, shift in enumerate(instance.shifts):
        if shift.parts and codes[cell][-1].isdecimal():
            parts = [codes[part] for part in shift.parts]
            choices = (JOINT.join(part[0] for part in parts), JOINT.join(parts))
            codes[cell] = next((code for code in choices if code not in codes), codes[cell])
    return codes


def _times(shift: Shift) -> str:
    if shift.start is None:
        return ""
    return f"{time_words(shift.start)}\N{EN DASH}{time_words(shift.start + shift.clock_minutes)}"


def _away(instance: Instance, employee: Employee) -> dict[int, str]:
    away = {
        day: f"{'study' if rule.study else 'away'}{rule.when}"
        for rule in parts_of_days(instance, employee)
        for day in rule.days.within(instance.days)
    }
    for rule in rules_of(instance, employee):
        if isinstance(rule, Wish) and rule.cost is None and _is_for_days_off(instance, rule):
            away |= dict.fromkeys(rule.days.within(instance.days), "not available")
    away |= dict.fromkeys(contract_of(instance, employee).days_off, "not available")
    away |= absences_of(instance, employee) | dict.fromkeys(sick_days(instance, employee), "sick")
    outside = {*range(instance.days)}.difference(employed_days(instance, employee))
    return away | dict.fromkeys(outside, "not employed")


def _is_for_days_off(instance: Instance, wish: Wish) -> bool:
    return wish.shifts == ({OFF} if wish.wanted else instance.work)


def wish_words(instance: Instance, rules: Iterable[Rule]) -> dict[int, str]:
    """By day. All wishes against shifts are told as one, since a day off is kept as those."""
    wishes: dict[int, list[str]] = {}
    unwanted: dict[int, frozenset[int]] = {}
    for rule in rules:
        if isinstance(rule, Wish) and rule.cost:
            for day in rule.days.within(instance.days):
                if rule.wanted or OFF in rule.shifts:
                    wishes.setdefault(day, []).append(rule.asked(instance))
                else:
                    unwanted[day] = unwanted.get(day, frozenset()) | rule.shifts
    for day, cells in unwanted.items():
        words = f"asked not to have {cell_words(instance, cells)}"
        wishes.setdefault(day, []).append(
            "asked for the day off" if cells == instance.work else words
        )
    return {day: "; ".join(dict.fromkeys(own)) for day, own in wishes.items()}
