"""Lays tables out as a workbook to fill in, with a line of help on each column, and drop-downs."""

from collections.abc import Iterator, Mapping, Sequence
from itertools import zip_longest
from typing import NamedTuple

from parallel_roster.formats.common.dates import WEEKDAYS
from parallel_roster.formats.common.xlsx_writer import CellValue, Page, format_xlsx
from parallel_roster.formats.instances.workbook import layout
from parallel_roster.formats.instances.workbook.days import GROUPS
from parallel_roster.formats.instances.workbook.lists import as_item, items
from parallel_roster.formats.instances.workbook.rules.phrases import OFFERED

Cells = Mapping[str, CellValue]  # a row, by heading

_LISTS = "# Lists"
_FIRST_ROW, _LAST_ROW = 4, 2000  # of a column that another one's drop-down shows


class _Column(NamedTuple):
    heading: str
    help: str
    width: int = 14
    choices: str = ""  # a sheet, for its first column, or else a column of the sheet of lists
    is_usual: bool = True  # else it is left out unless some row fills it


_WHO, _DAYS, _LEVELS, _KINDS, _WISHES, _PHRASES = (
    "Who",
    "Days",
    "Levels",
    "Kinds",
    "Wishes",
    "Words",
)
_LEVEL_HELP = "must, " + ", ".join(f"{word} ({cost})" for word, cost in layout.COSTS.items())
_RULE_NAME = _Column(layout.RULE_NAME, "What reports call it. May be empty", 26)
_POST = _Column(layout.POST, "Only this post. Empty: any", is_usual=False)
_TO = _Column(layout.TO, "The last day. Empty: just one")
_OWN_LIMITS = (*(hours for hours, _ in layout.TIME_RULES.values()), *layout.COUNT_RULES.values())
_HINTS = {
    layout.PERIOD: "The days to plan. Weekends follow the calendar.",
    layout.SHIFTS: "A person works one shift a day, or some that may be combined.",
    layout.CONTRACTS: "The hours of each contract. The sheet Rules says how closely they are kept.",
    layout.STAFF: "One row for each person. An empty cell is no limit.",
    layout.NAMED_DAYS: "Name days once, and use the name wherever days are asked for.",
    layout.DAYS_OFF: "Days that cannot be worked.",
    layout.REQUESTS: "Wishes, which are granted as far as they can be.",
    layout.COVER: "For the same shifts and people, a date or named day overrides a weekday.",
    layout.RULES: "One row for each rule. For comparison, a missing person costs 100.",
    layout.CARRIED: "What earlier periods add to a total, or to a fair share.",
    layout.ACCEPTED: "Breaches of a must that may stand, as the roster has them now.",
    layout.CODES: "What else a roster may hold.",
}
_COLUMNS = {
    layout.PERIOD: [
        _Column(layout.FIRST_DAY, "A date, on any weekday", 18),
        _Column(layout.LAST_DAY, "It is planned too", 18),
        _Column(layout.WARD, "Its name, for the hand-out and for calendars", 24),
        _Column(layout.FULL_TIME, "What 100% is, without a contract", 26, is_usual=False),
        _Column(layout.TIME_ZONE, "Such as Europe/London, for when the clocks change", 24),
        _Column(layout.FRIDAY_NIGHT, "yes, if it makes a weekend a worked one", 24),
    ],
    layout.SHIFTS: [
        _Column(layout.SHIFT, "As the roster shows it", 18),
        _Column(layout.STARTS, "Such as 7:30 or 7pm"),
        _Column(layout.ENDS, "May be on the next day"),
        _Column(layout.BREAK, "In minutes"),
        _Column(layout.HOURS, "That it counts as. Empty: from its times"),
        _Column(layout.MINUTES, "That it counts as", is_usual=False),
        _Column(layout.POSTS, "Roles, of which each person on it fills one", 22),
        _Column(layout.NOT_FOLLOWED_BY, "Shifts banned on the next day, with commas", 24),
        _Column(layout.COMBINED_WITH, "Shifts that one person may add on the same day", 24),
    ],
    layout.CONTRACTS: [
        _Column(layout.CONTRACT, "Its name, for the sheet Staff", 22),
        _Column(layout.WEEKLY_HOURS, "Such as 37.5 or 37:30", 18),
        _Column(layout.PERIOD_HOURS, "Instead of hours per week", 22),
    ],
    layout.STAFF: [
        _Column(layout.NAME, "As the roster shows it", 18),
        _Column(layout.SKILLS, "Any words, with commas. Cover and rules can name them", 24),
        _Column(layout.CONTRACT, "From the sheet Contracts", 16, layout.CONTRACTS),
        _Column(layout.PERCENTAGE, "Of the contract's hours. Empty: all"),
        _Column(layout.WEEKLY_HOURS, "If not the contract's"),
        _Column(layout.START_DATE, "For someone who joins"),
        _Column(layout.END_DATE, "The last day of someone who leaves"),
        _Column(layout.HOURLY_RATE, "In money. Wages then count in the cost"),
        _Column(layout.POSTS, "That they may fill. Empty: all", 20, is_usual=False),
        *(
            _Column(heading, "A must, for the whole period", is_usual=False)
            for headings in layout.TIME_RULES.values()
            for heading in headings
        ),
        *(_Column(heading, "A must", is_usual=False) for heading in layout.COUNT_RULES.values()),
        _Column(layout.HISTORY, "Shifts or off, up to the eve of the period", 26, is_usual=False),
    ],
    layout.NAMED_DAYS: [
        _Column(layout.NAME, "Rows may share a name", 22),
        _Column(layout.FROM, "A date or a weekday"),
        _TO,
        _Column(layout.CLOSED, "yes, if nobody works then"),
        _Column("Note", "For you alone", 28),
    ],
    layout.DAYS_OFF: [
        _Column(layout.NAME, "A person, or a skill", 18, layout.STAFF),
        _Column(layout.FROM, "The first day"),
        _TO,
        _Column(
            layout.KIND, "Paid kinds count as hours. A night may run into a Day off", 22, _KINDS
        ),
        _Column(layout.DAILY_HOURS, "Empty: a fifth of their week, five days a week at most", 22),
        _Column(layout.STARTS, "For a part of the day"),
        _Column(layout.ENDS, "Empty: the whole day"),
    ],
    layout.REQUESTS: [
        _Column(layout.NAME, "A person, or a skill", 18, layout.STAFF),
        _Column(layout.DATE, "A date, a weekday or named days", 16, _DAYS),
        _TO,
        _Column(layout.SHIFT, "Empty: any shift", 14, layout.SHIFTS),
        _POST,
        _Column(layout.WISH, "work, or not work", 14, _WISHES),
        _Column(layout.WEIGHT, f"Each day: {_LEVEL_HELP} or a number. Empty: 1", 26, _LEVELS),
        _RULE_NAME._replace(is_usual=False),
    ],
    layout.COVER: [
        _Column(layout.DAY, "A weekday, a date, named days, or several", 24, _DAYS),
        _Column(layout.SHIFT, "Several, with commas, are counted together", 18, layout.SHIFTS),
        _Column(
            layout.FROM, "A time, to count all who are on duty. Costs are then for an hour", 18
        ),
        _Column(layout.TO, "May be on the next day", 11),
        _Column(layout.WHO, "Count only this skill. Empty: everyone", 16, _WHO),
        _POST,
        _Column(layout.LEAST, "Never fewer", 9),
        _Column(layout.PEOPLE, "The number wanted", 11),
        _Column(layout.MOST, "Never more", 9),
        _Column(layout.UNDER, "Below the number wanted. Empty: 100", 16, _LEVELS),
        _Column(layout.OVER, "Above it. Empty: 1, or 0 for a skill or a time", 16, _LEVELS),
        _RULE_NAME,
    ],
    layout.RULES: [
        _Column(layout.RULE, "Choose from the list", 32, _PHRASES),
        _Column(layout.WHO, "People, skills or contracts. Empty: everyone", 24, _WHO),
        _Column(layout.HOW_MUCH, "The limit, the leeway, or the pay an hour", 15),
        _Column(layout.SHIFTS, "Only these. Empty: any, or the nights", 17, layout.SHIFTS),
        _Column(layout.DAYS, "Only these. Empty: every day. For a rota, its first", 14, _DAYS),
        _Column(layout.WITH, "For Only with, and Never together", 14, _WHO),
        _Column(layout.IMPORTANCE, f"{_LEVEL_HELP} or a number", 17, _LEVELS),
        _RULE_NAME,
        _Column(layout.DETAILS, "For a General rule: its keys, as in JSON", 20),
    ],
    layout.CARRIED: [
        _Column(layout.NAME, "A person", 18, layout.STAFF),
        _Column(layout.RULE_NAME, "As reports call the rule", 30),
        _Column(layout.AMOUNT, "Shifts, weekends, or such as 7 h. Below 0: behind their share", 26),
    ],
    layout.ACCEPTED: [
        _Column(layout.NAME, "Whose breach it is. Empty, for cover", 18, layout.STAFF),
        _Column(layout.RULE_NAME, "As `check` and the report call the rule", 34),
        _Column(layout.DATE, "One of its days"),
        _Column("Note", "For you alone", 34),
    ],
    layout.CODES: [
        _Column(layout.CODE, "As a roster's cell has it", 18),
        _Column(layout.MEANS, "A shift. Empty: a day off", 18, layout.SHIFTS),
    ],
}


def format_tables(tables: Mapping[str, Sequence[Cells]]) -> bytes:
    """The .xlsx file for some rows of each sheet. A sheet without any is there to be filled in."""
    lists = _lists(tables)
    areas = {
        name: f"'{_LISTS}'!${chr(letter)}$3:${chr(letter)}${len(choices) + 2}"
        for letter, (name, choices) in enumerate(lists.items(), ord("A"))
    }
    areas |= {title: f"'{title}'!$A${_FIRST_ROW}:$A${_LAST_ROW}" for title in _HINTS}
    titles = [title for title in _HINTS if title != layout.CODES or tables.get(title)]
    hint = "What the drop-downs offer. The solver does not read this sheet."
    offered = Page(_LISTS, [[hint]], [*lists], zip_longest(*lists.values()), (34, 18))
    return format_xlsx([*(_page(title, tables.get(title, ()), areas) for title in titles), offered])


def _page(title: str, rows: Sequence[Cells], areas: Mapping[str, str]) -> Page:
    filled = dict.fromkeys(h for row in rows for h, value in row.items() if value is not None)
    if title == layout.STAFF and layout.CONTRACT not in filled:  # so limits are set here
        filled |= dict.fromkeys(_OWN_LIMITS)
    columns = [column for column in _COLUMNS[title] if column.is_usual or column.heading in filled]
    known = {column.heading for column in columns}
    columns += [_Column(h, "A must, for the whole period") for h in filled if h not in known]
    return Page(
        title,
        [[_HINTS[title]]],
        [column.heading for column in columns],
        ([row.get(column.heading) for column in columns] for row in rows),
        [column.width for column in columns],
        help=[column.help for column in columns],
        choices={n: areas[column.choices] for n, column in enumerate(columns) if column.choices},
    )


def _lists(tables: Mapping[str, Sequence[Cells]]) -> dict[str, Sequence[str]]:
    def column(title: str, heading: str) -> Iterator[str]:
        return (str(row[heading]) for row in tables.get(title, ()) if row.get(heading))

    skills = (skill for cell in column(layout.STAFF, layout.SKILLS) for skill, _ in items(cell))
    who = *skills, *column(layout.CONTRACTS, layout.CONTRACT), *column(layout.STAFF, layout.NAME)
    return {
        _PHRASES: OFFERED,
        _WHO: [layout.EVERYONE, *map(as_item, dict.fromkeys(who))],
        _DAYS: [*GROUPS, *WEEKDAYS, *dict.fromkeys(column(layout.NAMED_DAYS, layout.NAME))],
        _LEVELS: [layout.MUST, *layout.COSTS],
        _KINDS: [*layout.PAID_LEAVE, *layout.UNPAID_LEAVE],
        _WISHES: [*layout.WISHES],
    }
