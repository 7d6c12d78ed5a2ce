"""Keeps the cells of a workbook within Excel's limit, by splitting rules where that is safe."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace

from parallel_roster.formats.common.xlsx_writer import MOST_CELL_LENGTH, CellValue, fits_a_cell
from parallel_roster.formats.instances.workbook import layout
from parallel_roster.formats.instances.workbook.spelling import CellSpeller
from parallel_roster.problem.days import Days
from parallel_roster.problem.fairness.fair import Fair
from parallel_roster.problem.instance import Instance
from parallel_roster.problem.rules.absence import Absence
from parallel_roster.problem.rules.base import RowRule, Rule
from parallel_roster.problem.rules.between.cover import CoverLine
from parallel_roster.problem.rules.between.timed_cover import TimedCover
from parallel_roster.problem.rules.sick import SickLeave
from parallel_roster.problem.rules.wish import Wish

_DAY_BY_DAY = Wish | SickLeave | Absence | CoverLine | TimedCover
_SURELY_FIT = 50  # names or dates, so that most rules need not be spelled out to know


def with_short_rules(instance: Instance) -> Instance:
    """The same problem, or the very instance if no rule has too many people or days for a cell."""
    speller = CellSpeller(instance)
    rules = tuple(part for rule in instance.rules for part in _parts(rule, speller))
    return instance if len(rules) == len(instance.rules) else replace(instance, rules=rules)


def overlong_cells(tables: Mapping[str, Sequence[Mapping[str, CellValue]]]) -> Iterator[str]:
    """The first cell that is too long, if any is, in words for a message."""
    for title, rows in tables.items():
        for row in rows:
            for heading in (heading for heading, value in row.items() if not fits_a_cell(value)):
                names = map(row.get, (layout.RULE_NAME, layout.RULE, layout.NAME, layout.SHIFT))
                name = next((str(n) for n in names if n and n != layout.NO_NAME), "")
                yield (
                    f"{heading!r} of {name[:60]!r} on the sheet {title!r}: it takes "
                    f"{len(str(row[heading])):,} characters, and a cell holds "
                    f"{MOST_CELL_LENGTH:,}. Use .json"
                    + ", or make those people a group"
                    * (heading in (layout.WHO, layout.WITH))
                )
                return


def _parts(rule: Rule, speller: CellSpeller) -> Iterator[Rule]:
    halves = () if rule.clause or rule.is_implied else _halves(rule, speller)
    if not halves:
        yield rule
    for half in halves:
        yield from _parts(half, speller)


def _halves(rule: Rule, speller: CellSpeller) -> tuple[Rule, ...]:
    """A rule that judges each person alone, or each day alone, is the sum of its parts."""
    staff, is_alone = rule.staff, isinstance(rule, RowRule) and not isinstance(rule, Fair)
    if is_alone and len(staff) > _SURELY_FIT and not fits_a_cell(speller.staff(staff)):
        middle = len(staff) // 2
        return replace(rule, staff=staff[:middle]), replace(rule, staff=staff[middle:])
    if not isinstance(rule, _DAY_BY_DAY) or len(rule.days.single) <= _SURELY_FIT:
        return ()
    if fits_a_cell(speller.days(rule.days)):
        return ()
    weekly = Days(frozenset(), rule.days.weekly)
    dates = sorted(day for day in rule.days.single if day not in weekly)  # or they count twice
    middle = len(dates) // 2
    parts = Days(frozenset(dates[:middle]), weekly.weekly), Days(frozenset(dates[middle:]))
    return tuple(replace(rule, days=days) for days in parts if days.single or days.weekly)
