"""What the page shows of an instance and of a roster, as JSON. Cells are indices, and -1 is off."""

from collections.abc import Iterator, Sequence
from typing import Any

from parallel_roster.problem.absences import absences_of, parts_of_days
from parallel_roster.problem.clock import minutes_in_row, time_words
from parallel_roster.problem.fairness.hours import hour_accounts
from parallel_roster.problem.fairness.standing import comparisons
from parallel_roster.problem.instance import Employee, Instance, Shift
from parallel_roster.problem.rules.base import Breach, CountedRows, Rule, SharedRule
from parallel_roster.problem.rules.employment import employed_days
from parallel_roster.problem.rules.own import rules_of
from parallel_roster.problem.rules.pay import Pay
from parallel_roster.problem.rules.sick import minutes_of_leave, sick_days
from parallel_roster.problem.rules.waivers import is_accepted
from parallel_roster.problem.rules.wish import Wish
from parallel_roster.problem.terms import contract_of
from parallel_roster.reports import style
from parallel_roster.reports.staffing import cover_rows

Json = dict[str, Any]

MOST_FINDINGS = 5000  # that are listed; all of them count


def frame_of(instance: Instance) -> Json:
    """All that does not hang on the roster."""
    names: dict[int, list[str]] = {}
    for day, name in instance.named_days:
        names.setdefault(day, []).append(name)
    return {
        "title": instance.ward or instance.name,
        "days": [
            {"date": instance.day_name(d.day), "name": ", ".join(names.get(d.day, ()))}
            | d._asdict()
            for d in style.calendar(instance)
        ],
        "shifts": [
            {"name": shift.name, "colour": f"#{colour}", "times": _times(shift)}
            for shift, colour in zip(instance.shifts, style.shift_colours(instance), strict=True)
        ],
        "people": [
            {
                "name": e.name,
                "groups": e.groups,
                "away": _away(instance, e),
                "wishes": _wishes(instance, e),
            }
            for e in instance.employees
        ],
    }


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
    away |= dict.fromkeys(contract_of(instance, employee).days_off, "off")
    away |= absences_of(instance, employee) | dict.fromkeys(sick_days(instance, employee), "sick")
    outside = {*range(instance.days)}.difference(employed_days(instance, employee))
    return away | dict.fromkeys(outside, "not employed")


def _wishes(instance: Instance, employee: Employee) -> dict[int, str]:
    wishes: dict[int, str] = {}
    for rule in rules_of(instance, employee):
        if isinstance(rule, Wish) and rule.cost:
            for day in rule.days.within(instance.days):
                wishes[day] = "; ".join(filter(None, [wishes.get(day), rule.asked(instance)]))
    return wishes


class Judge:
    """Asks the rules of one instance, as the validator does, but not twice about the same row."""

    def __init__(self, instance: Instance) -> None:
        self.instance = instance
        self._known: dict[int, tuple[Sequence[int], list[Json]]] = {}

    def view(self, rows: list[list[int]]) -> Json:
        """The roster with its cost, its findings, its cover, and everyone's hours and shares."""
        instance, found = self.instance, [*self._findings(rows)]
        listed = [one for one in found if one["kind"] != "pay"]
        listed.sort(
            key=lambda one: (one["state"] != "broken", one["state"] != "accepted", -one["cost"])
        )
        accounts = hour_accounts(instance, rows)
        return {
            "rows": rows,
            "cost": sum(one["cost"] for one in found),
            "wages": sum(one["cost"] for one in found if one["kind"] == "pay"),
            "broken": sum(one["state"] == "broken" for one in found),
            "short": sorted({one["days"][0] for one in found if one["kind"] == "gap"}),
            "findings": listed[:MOST_FINDINGS],
            "unlisted": max(0, len(listed) - MOST_FINDINGS),
            "cover": [
                {
                    "label": label,
                    "shift": shift,
                    "days": {d: (s.people, s.required, s.surplus) for d, s in by_day.items()},
                }
                for label, shift, by_day in cover_rows(instance, rows)
            ],
            "hours": [
                (minutes_in_row(instance, row) + minutes_of_leave(instance, employee)) / 60
                for employee, row in zip(instance.employees, rows, strict=True)
            ],
            "balances": [
                accounts[e.name].balance / 60 if e.name in accounts else None
                for e in instance.employees
            ],
            "shares": [
                {"title": work.title, "people": {i: own[:2] for i, own in work.standings.items()}}
                for work in comparisons(instance, rows)
            ],
        }

    def _findings(self, rows: list[list[int]]) -> Iterator[Json]:
        instance = self.instance
        for index, (employee, row) in enumerate(zip(instance.employees, rows, strict=True)):
            if self._known.get(index, (None,))[0] != row:
                self._known[index] = (
                    row,
                    [
                        self._finding(rule, breach._replace(staff=(index,)))
                        for rule in rules_of(instance, employee)
                        for breach in rule.breaches(instance, employee, row)
                    ],
                )
            yield from self._known[index][1]
        counted = CountedRows(rows)
        for shared in (rule for rule in instance.rules if isinstance(rule, SharedRule)):
            yield from (
                self._finding(shared, b)
                for b in shared.breaches(instance, counted)
                if b.weight != 0
            )

    def _finding(self, rule: Rule, breach: Breach) -> Json:
        state = "bent"
        if breach.weight is None:
            state = "accepted" if is_accepted(self.instance, rule, breach) else "broken"
        kind = "gap" if breach.account == "under_cover" else "rule"
        return {
            "state": state,
            "kind": "pay" if isinstance(rule, Pay) else "wish" if isinstance(rule, Wish) else kind,
            "rule": rule.label,
            "words": breach.detail + f" ({rule.name})" * bool(rule.name),
            "people": breach.staff,
            "days": (breach.days[0], breach.days[-1]) if breach.days else None,
            "cost": breach.amount * (breach.weight or 0),
        }
