"""Writes a rule as a row of the sheet of rules, in a planner's words where the list has them."""

import json
from itertools import groupby

from parallel_roster.formats.common.xlsx_writer import CellValue
from parallel_roster.formats.instances.json.selectors import SelectorSpeller, implied_by_absence
from parallel_roster.formats.instances.workbook import layout
from parallel_roster.formats.instances.workbook.rules import phrases
from parallel_roster.formats.instances.workbook.spelling import CellSpeller, hours, importance
from parallel_roster.problem.clock import has_standby
from parallel_roster.problem.core import DAY_MINUTES
from parallel_roster.problem.days import WEEK
from parallel_roster.problem.fairness.fair import Fair
from parallel_roster.problem.instance import OFF, Instance
from parallel_roster.problem.rule_keys import Json, keys_of
from parallel_roster.problem.rules.base import Rule
from parallel_roster.problem.rules.between.apart import Apart
from parallel_roster.problem.rules.between.cover import CoverLine
from parallel_roster.problem.rules.between.timed_cover import TimedCover
from parallel_roster.problem.rules.between.together import Together
from parallel_roster.problem.rules.pay import Pay
from parallel_roster.problem.rules.rest import Rest
from parallel_roster.problem.rules.sequences.pattern import Pattern
from parallel_roster.problem.rules.sequences.repeats import AlternateWeekends, Repeats
from parallel_roster.problem.rules.sequences.run import Run
from parallel_roster.problem.rules.sequences.same_all_week import SameAllWeek
from parallel_roster.problem.rules.sequences.weekends_in_a_row import WeekendsInARow
from parallel_roster.problem.rules.total import Total

_Row = dict[str, CellValue]
_COUNTED = {"minutes": "hours", "shifts": "shifts", "weekends": "weekends"}


class RuleWriter:
    """Each key of a rule goes into a column of its own, or else under 'Details'."""

    def __init__(self, instance: Instance) -> None:
        self._instance, self._cells = instance, CellSpeller(instance)
        self._json, self._implied = SelectorSpeller(instance), implied_by_absence(instance)

    def keys(self, rule: Rule) -> Json:
        """Those that do not have their default."""
        return keys_of(rule, self._json, self._implied)

    def row(self, rule: Rule) -> _Row:
        """The rule's cells, by heading."""
        keys = self.keys(rule)
        row: _Row = {layout.WHO: self._cells.staff(rule.staff)}
        phrase = self._phrase(rule, keys, row)
        if phrase == phrases.GENERAL:
            keys = {"kind": CoverLine.kind if isinstance(rule, TimedCover) else rule.kind} | keys
        if isinstance(rule, Pay):
            row[layout.IMPORTANCE] = None
        elif isinstance(rule, CoverLine | TimedCover):
            is_hard = rule.under is None and rule.over is None
            row[layout.IMPORTANCE] = layout.MUST if is_hard else None
        else:
            row[layout.IMPORTANCE] = importance(rule.cost)
        if keys.pop("shifts", None) is not None:
            row[layout.SHIFTS] = self._cells.cells(vars(rule)["shifts"])
        if keys.pop("days", None) is not None:
            row[layout.DAYS] = self._cells.days(vars(rule)["days"])
        details = {k: value for k, value in keys.items() if k not in ("name", "staff", "cost")}
        return row | {
            layout.RULE: phrase,
            layout.RULE_NAME: rule.name or (None if phrase == phrases.GENERAL else layout.NO_NAME),
            layout.DETAILS: json.dumps(details, ensure_ascii=False)[1:-1] or None,
        }

    def _phrase(self, rule: Rule, keys: Json, row: _Row) -> str:
        """Takes the keys that the phrase and the row's own cells say."""
        if not self._has_usual_meaning(rule, keys):
            return phrases.GENERAL
        match rule:
            case Rest() if "minutes" in keys:
                row[layout.HOW_MUCH] = hours(keys.pop("minutes"))
                return phrases.REST
            case Pay() if rule.after is None and rule.rate == round(rule.rate, 2):
                row[layout.HOW_MUCH] = keys.pop("rate")
                return phrases.EXTRA_PAY
            case Pay() if (
                rule.per == "week"
                and rule.rate == round(rule.rate, 2)
                and (rule.after or 0) <= WEEK * DAY_MINUTES
            ):
                del keys["per"]
                row[layout.HOW_MUCH] = f"{keys.pop('rate')} after {hours(keys.pop('after'))}"
                return phrases.OVERTIME
            case SameAllWeek():
                return phrases.SAME_ALL_WEEK
            case AlternateWeekends():
                del keys["from"]
                row[layout.DAYS] = self._cells.date(rule.first)
                return phrases.ALTERNATE_WEEKENDS
            case Repeats() if len(set(rule.cells)) > 1 and self._can_spell_order():
                del keys["from"], keys["cells"]
                runs = ((len([*run]), self._cells.cells(c)) for c, run in groupby(rule.cells))
                row[layout.SHIFTS] = " then ".join(f"{times} x {cells}" for times, cells in runs)
                row[layout.DAYS] = self._cells.date(rule.first)
                return phrases.REPEATS
            case Run() if keys.keys() & {"min", "max"}:
                what = _days_off_or("days", rule.shifts, keys)
                return phrases.run_phrase(_limits(keys, row, in_hours=False), what)
            case Total() if keys.keys() & {"min", "max"}:
                what = _COUNTED[keys.pop("count")]
                what = _days_off_or(what, rule.shifts, keys) if what == "shifts" else what
                keys.pop("per", None)
                return phrases.total_phrase(_limits(keys, row, what == "hours"), what, rule.per)
            case Fair():
                return phrases.fair_phrase(_COUNTED[keys.pop("count")])
            case WeekendsInARow():
                row[layout.HOW_MUCH] = keys.pop("max")
                return phrases.WEEKENDS_IN_A_ROW
            case Pattern() if len(rule.cells) > 1 and self._can_spell_order():
                del keys["cells"]
                row[layout.SHIFTS] = " then ".join(map(self._cells.cells, rule.cells))
                return phrases.IN_ORDER
            case Apart() if len(rule.staff) != 1:
                keys.pop("by", None)
                return phrases.NEVER_TOGETHER
            case Together():
                keys.pop("by", None)
                keys.pop("with", None)
                row[layout.WITH] = self._cells.staff(rule.mates)
                return phrases.ONLY_WITH
        return phrases.GENERAL

    def _has_usual_meaning(self, rule: Rule, keys: Json) -> bool:
        """Whether its phrase, which follows the shifts' times, would be read as this very rule."""
        instance = self._instance
        if isinstance(rule, AlternateWeekends):
            return not has_standby(instance)
        if isinstance(rule, Apart | Together):
            if (rule.by == "time") == bool(instance.lack_of_times):
                return False
            leaves_out_standby = rule.by == "time"
        else:
            leaves_out_standby = isinstance(rule, WeekendsInARow) or keys.get("count") == "weekends"
        return not (leaves_out_standby and "shifts" not in keys and has_standby(instance))

    def _can_spell_order(self) -> bool:
        names = " ".join(shift.name.lower() for shift in self._instance.shifts)
        return not any(sign in names for sign in ("then", ">", "\u2192"))


def _days_off_or(what: str, shifts: frozenset[int] | None, keys: Json) -> str:
    if shifts != frozenset({OFF}):
        return what
    del keys["shifts"]
    return "days off"


def _limits(keys: Json, row: _Row, in_hours: bool) -> str:
    """Moves the limits into the row. Returns which there is, or nothing for both."""
    ends = {bound: keys.pop(bound) for bound in ("min", "max") if bound in keys}
    first, *second = (hours(end) if in_hours else end for end in ends.values())
    row[layout.HOW_MUCH] = f"{first} to {second[0]}" if second else first
    return "" if second else min(ends)
