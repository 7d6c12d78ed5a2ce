"""Tells which way a grid's days run, and whether its lines are people or shifts."""

import re
from collections.abc import Iterable
from typing import NamedTuple

from parallel_roster.formats.common.cells import SheetRow
from parallel_roster.formats.common.names import name_key
from parallel_roster.formats.common.off_codes import is_usual_code
from parallel_roster.formats.rosters.blocks import FIGURE, Block, find_blocks
from parallel_roster.formats.rosters.calendar_words import weekdays_in_order
from parallel_roster.formats.rosters.codes import Codes
from parallel_roster.formats.rosters.headings import Style
from parallel_roster.formats.rosters.layouts.by_date import DaysDown, days_down, turned
from parallel_roster.formats.rosters.layouts.by_shift import is_aside, shift_in
from parallel_roster.formats.rosters.layouts.name_lists import SEPARATOR, NameLists
from parallel_roster.formats.rosters.table import Hints

_LABEL_COLUMNS = 3  # of which one holds the shifts, and the others such things as their times
# These words only count where there is no instance to tell shifts from people.
_SHIFTS = re.compile(r"shifts?|duty|duties|schicht(?:en)?|dienste?|postes?|turn[oi]s?", re.I)
_PEOPLE = re.compile(r".*(?:name|employee|staff|person|nurse|mitarbeiter|nom).*", re.I)
_DAYS = re.compile(r"(?:week)?days?|dates?|tag|datum|jour|d[ií]a", re.I)
_SHIFT_LIKE = re.compile(
    r"\w{1,2}|[0-9:. ]+[-\u2013][0-9:. ]+|(?:early|late|night|day|morning|afternoon|evening|lunch"
    r"|dinner|long day|on.call|früh|spät|nacht|tag|matin|soir|nuit)s?(?: ?(?:shift|dienst|[0-9]))?",
    re.I,
)
_GIVE_INSTANCE = "If that is wrong, give --instance."

_Line = tuple[str, list[str]]  # a label, and the cells that it heads


class GridLayout(NamedTuple):
    """A grid with its days across, whichever way they run in the file."""

    blocks: list[Block]
    shift_column: int | None = None  # if the lines are shifts, and the cells names
    titles: list[SheetRow] | None = None  # if the grid was turned


def layout_of(rows: list[SheetRow], hints: Hints) -> GridLayout:
    """It has no blocks if the sheet has no headings."""
    blocks = find_blocks(rows, hints)
    is_dated = bool(blocks) and blocks[0].main_heading.style == Style.DATES
    turned_layout = None if is_dated else _with_days_down(rows, blocks, hints)
    if turned_layout:
        return turned_layout
    by_shift = _rows_of_shifts(rows, hints) if hints.staff.all else _guessed_rows(blocks)
    return by_shift or GridLayout(blocks)


def _fits(lines: list[_Line], hints: Hints) -> tuple[tuple[int, int], tuple[int, int]]:
    """How many cells, and labels, make sense if the lines are people, and if they are shifts."""
    lists = NameLists(hints.staff)
    people = [cells for label, cells in lines if hints.staff.find(label) is not None]
    shifts = [cells for label, cells in lines if hints.codes.is_shift(shift_in(label, hints) or "")]
    return (
        (sum(hints.codes.is_shift(t) for cells in people for t in cells if t), len(people)),
        (sum(lists.has_staff(t) for cells in shifts for t in cells if t), len(shifts)),
    )


def _rows_of_shifts(rows: list[SheetRow], hints: Hints) -> GridLayout | None:
    for column in range(_LABEL_COLUMNS):
        if not any(hints.codes.is_shift(shift_in(row.text(column), hints) or "") for row in rows):
            continue
        as_people, as_shifts = _fits([(r.text(column), r.texts[column + 1 :]) for r in rows], hints)
        if as_shifts <= as_people or as_shifts[1] < as_people[1]:
            return None
        # Names such as Nurse1 and Nurse2 could pass for headings, so they are hidden meanwhile.
        lists, whole = NameLists(hints.staff), {row.place: row for row in rows}
        bare = [
            row._replace(texts=row.texts[: column + 1])
            if shift_in(row.text(column), hints) and any(map(lists.has_staff, row.texts))
            else row
            for row in rows
        ]
        blocks = find_blocks(bare, Hints(hints.codes.shifts, Codes(hints.staff), hints.period))
        if not blocks or (first := blocks[0].main_heading.first) <= column:
            return None
        blocks = [b._replace(rows=[whole[row.place] for row in b.rows]) for b in blocks]
        margins = (
            t for row in blocks[0].rows for n, t in enumerate(row.texts[:first]) if n != column
        )
        if as_shifts[0] or all(hints.staff.find(text) is None for text in margins):
            return GridLayout(blocks, column)
    return None


def _guessed_rows(blocks: list[Block]) -> GridLayout | None:
    if not blocks:
        return None
    top = blocks[0].main_heading
    corner = " ".join(filter(None, top.row.texts[: top.first]))
    lines = [(row.text(0), row.texts[top.first :][: top.length]) for row in blocks[0].rows]
    if _SHIFTS.fullmatch(top.row.text(0)) and not _PEOPLE.fullmatch(corner):
        return GridLayout(blocks, 0)
    labels, cells = _shares_like_shifts(lines)
    if top.first > 1 or _PEOPLE.fullmatch(corner) or labels < 1 or not 0 <= cells <= 0.5:
        return None
    top.row.place.warn(f"the rows are taken for shifts, and the cells for names. {_GIVE_INSTANCE}")
    return GridLayout(blocks, 0)


def _shares_like_shifts(lines: list[_Line]) -> tuple[float, float]:
    """Among the labels, and among the cells. -1 where there are none."""

    def share(texts: Iterable[str]) -> float:
        telling = {t for t in texts if not (is_usual_code(t) or FIGURE.fullmatch(t))}
        items = {item for text in telling for item in SEPARATOR.split(text)}
        return sum(bool(_SHIFT_LIKE.fullmatch(t)) for t in items) / len(items) if items else -1

    lines = [
        (label, cells)
        for label, cells in lines
        if not is_aside(label) and weekdays_in_order(cells)[0] < max(2, len(cells))
    ]
    return share(label for label, _ in lines), share(t for _, cells in lines for t in cells)


def _with_days_down(rows: list[SheetRow], across: list[Block], hints: Hints) -> GridLayout | None:
    is_one_day = hints.period is not None and hints.period.days == 1
    found = days_down(rows, least=1 if is_one_day and not across else 2)
    for down in sorted(found, key=lambda down: (down.style != Style.DATES, -down.style)):
        if hints.staff.find(rows[down.row].text(down.column)) is not None:
            continue
        if down.style != Style.DATES and _is_usual(rows, down, across, hints):
            continue
        read = _known_columns if hints.staff.all else _guessed_columns
        if layout := read(rows, down, hints):
            return layout
    return None


def _is_usual(rows: list[SheetRow], down: DaysDown, across: list[Block], hints: Hints) -> bool:
    """Numbers down a column may as well count the staff, or be their names or their shifts."""
    if not hints.staff.all:
        corners = (row.text(down.column) for row in down.rows_above(rows))
        return bool(across) or not any(map(_DAYS.fullmatch, corners))
    margin = across[0].main_heading.first if across else 1
    names = (text for row in rows[down.row :] for text in row.texts[:margin])
    if any(hints.staff.find(text) is not None for text in names):
        return True
    return all(hints.codes.can_read(row.text(down.column)) for row in rows[down.row :])


def _lines(rows: list[SheetRow], down: DaysDown, labels: SheetRow) -> list[_Line]:
    columns = ((n, label) for n, label in enumerate(labels.texts) if label and n != down.column)
    return [(label, [row.text(n) for row in rows[down.row :]]) for n, label in columns]


def _known_columns(rows: list[SheetRow], down: DaysDown, hints: Hints) -> GridLayout | None:
    def is_known(label: str) -> bool:
        return hints.staff.find(label) is not None or shift_in(label, hints) is not None

    labels = max(down.rows_above(rows), key=lambda row: sum(map(is_known, row.texts)))
    lines, lists = _lines(rows, down, labels), NameLists(hints.staff)
    as_people, as_shifts = _fits(lines, hints)
    is_dated, titles = down.style == Style.DATES, rows[: rows.index(labels)]
    if not any(best := max(as_people, as_shifts)):
        if not (is_dated and any(lists.has_staff(t) for _, cells in lines for t in cells)):
            return None
    elif not (is_dated or best[0]):
        return None
    elif as_people == as_shifts:
        raise labels.place.error(
            "these headings could be people or shifts; give the roster a row for each employee"
        )
    elif as_people > as_shifts:
        return GridLayout(
            [turned(rows, down, labels, is_known, hints.codes.is_shift)], None, titles
        )
    return GridLayout([turned(rows, down, labels, is_known, lists.has_staff)], 0, titles)


def _guessed_columns(rows: list[SheetRow], down: DaysDown, _: Hints) -> GridLayout | None:
    labels = max(down.rows_above(rows), key=lambda row: len({*row.texts} - {""}))
    if not (lines := _lines(rows, down, labels)):
        return None
    of_labels, of_cells = _shares_like_shifts(lines)
    is_repeated = len({name_key(label) for label, _ in lines}) < len(lines)
    has_lists = any("," in text or ";" in text for _, cells in lines for text in cells)
    by_shift = is_repeated or of_labels > max(of_cells, 0) or (of_labels == of_cells and has_lists)
    what = "shifts, and the cells for names" if by_shift else "people, and the cells for shifts"
    labels.place.warn(f"the columns are taken for {what}. {_GIVE_INSTANCE}")
    block = turned(rows, down, labels, lambda _: False, lambda text: not FIGURE.fullmatch(text))
    return GridLayout([block], 0 if by_shift else None, rows[: rows.index(labels)])
