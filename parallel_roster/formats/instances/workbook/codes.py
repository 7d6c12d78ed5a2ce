"""Reads the sheet in which a workbook declares the codes that its rosters hold."""

from parallel_roster.formats.common.cells import TITLE_ROWS, Sheet
from parallel_roster.formats.common.headed_table import by_key
from parallel_roster.formats.common.names import Names, name_key
from parallel_roster.formats.common.off_codes import is_usual_code
from parallel_roster.formats.common.unknown_rules import key
from parallel_roster.formats.instances.workbook import layout
from parallel_roster.problem.instance import OFF


def declared_codes(sheet: Sheet | None, shifts: Names) -> tuple[tuple[str, int], ...]:
    """Each code with its shift, or OFF.

    The sheet may be a legend that was written for people, and it holds no rule, so what cannot be
    understood is only warned of.
    """
    if not (sheet and (rows := sheet.filled_rows)):
        return ()
    known = by_key(layout.CODE_HEADINGS)
    headings = [[known.get(key(text)) for text in row.texts] for row in rows[:TITLE_ROWS]]
    headed = [n for n, found in enumerate(headings) if layout.CODE in found]
    if not headed:
        sheet.place.warn(f"is ignored, as it lacks the headings {layout.CODE!r}, {layout.MEANS!r}")
        return ()
    top = max(headed, key=lambda n: layout.MEANS in headings[n])
    column = headings[top].index(layout.CODE)
    beside = headings[top].index(layout.MEANS) if layout.MEANS in headings[top] else column + 1
    codes: dict[str, tuple[str, int]] = {}
    for row in rows[top + 1 :]:
        code, meaning = row.field(column), row.field(beside)
        shift = shifts.find(meaning.text)
        if shift is None and is_usual_code(meaning.text):
            shift = OFF
        if not code.text:
            continue
        if (same := shifts.find(code.text)) is not None:
            if meaning.text and shift not in (None, same):
                code.place.warn(f"{code} is the name of a shift, and is read as that shift")
        elif shift is None:
            meaning.place.warn(
                f"the code {code} is ignored: {meaning} is neither 'off' nor a shift"
            )
        elif codes.setdefault(name_key(code.text), (code.text, shift))[1] != shift:
            code.place.report(f"the code {code} has two different meanings")
    return tuple(codes.values())
