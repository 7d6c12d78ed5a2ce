"""Text and times that an .xlsx file does not store as they are."""

import io
import json
import zipfile
from pathlib import Path

import pytest
from openpyxl import Workbook
from openpyxl.utils.datetime import CALENDAR_MAC_1904, CALENDAR_WINDOWS_1900

from parallel_roster.formats.common.fields import Field
from parallel_roster.formats.common.mistakes import Source
from parallel_roster.formats.common.xlsx import parse_xlsx
from parallel_roster.formats.common.xlsx_writer import Page, format_xlsx
from parallel_roster.formats.instances.reading import read_instance
from parallel_roster.formats.instances.workbook.amounts import time_of_day
from parallel_roster.problem.roster import empty_roster
from parallel_roster.problem.validator import check
from tests.cases import CASES
from tests.commands import assert_refused, command, facts

NAMES = [f"{number:03} {'n' * 150}" for number in range(500)]


def first_row(content):
    return parse_xlsx(content, Source("a.xlsx"))[0].rows[0]


def test_text_survives_writing_and_reading():
    texts = ["_x000D_", "a_x0041_x0042_", "_x005F_", "x005F_", "_x005f_x000d_", "_x0041\x01", "😀"]
    assert first_row(format_xlsx([Page("a", [], texts, [], [9])])).texts == texts


def test_shared_strings_are_read_as_excel_writes_them():
    stored = ["_x005F_x000D_", "a_x000D_\nb", "_x0041__xD83D__xDE00_", "x005F_"]
    main = 'xmlns="http://schemas.openxmlformats.org/spreadsheetml/2006/main"'
    kind = "application/vnd.openxmlformats-officedocument.spreadsheetml.sharedStrings+xml"
    with zipfile.ZipFile(io.BytesIO(format_xlsx([Page("a", [], ["a"], [], [9])]))) as old:
        parts = {name: old.read(name).decode() for name in old.namelist()}
    cells = "".join(f'<c t="s"><v>{n}</v></c>' for n in range(len(stored)))
    parts["xl/worksheets/sheet1.xml"] = (
        f"<worksheet {main}><sheetData><row>{cells}</row></sheetData></worksheet>"
    )
    items = "".join(f"<si><t>{text}</t></si>" for text in stored)
    parts["xl/sharedStrings.xml"] = f"<sst {main}>{items}</sst>"
    entry = f'<Override PartName="/xl/sharedStrings.xml" ContentType="{kind}"/></Types>'
    parts["[Content_Types].xml"] = parts["[Content_Types].xml"].replace("</Types>", entry)
    with zipfile.ZipFile(content := io.BytesIO(), "w") as new:
        for name, text in parts.items():
            new.writestr(name, text)
    assert first_row(content.getvalue()).texts == ["_x000D_", "a b", "A😀", "x005F_"]


def test_a_shift_named_like_an_escape_is_kept():
    case = CASES / "escaped-name.json"
    Path("r.csv").write_text("Ann" + ",_x000D_" * 7 + "\n")
    assert command("convert", "r.csv", "r.xlsx", "--instance", case).returncode == 0
    assert command("convert", case, "a.xlsx").returncode == 0
    assert command("report", case, "r.csv", "--output", "s.xlsx").returncode == 0
    assert facts("check", case, "s.xlsx")["cost"] == facts("check", "a.xlsx", "r.xlsx")["cost"] == 0


@pytest.mark.parametrize("epoch", [CALENDAR_WINDOWS_1900, CALENDAR_MAC_1904])
@pytest.mark.parametrize("form", ["h:mm", "[h]:mm:ss", "h:mm AM/PM", "m/d/yy h:mm"])
def test_24_00_is_midnight_in_both_date_systems(epoch, form):
    book = Workbook()
    book.epoch = epoch
    book.active.cell(1, 1, 1).number_format = form
    book.save(content := io.BytesIO())
    row = first_row(content.getvalue())
    assert time_of_day(Field(row.texts[0], row.place)) == 0


def large(days=7, names=NAMES, **sections):
    shifts, staff = [{"name": "D", "minutes": 480}], [{"name": name} for name in names]
    content = {"days": days, "start": "2027-03-01", "shifts": shifts, "staff": staff}
    Path("a.json").write_text(json.dumps(content | sections))
    return command("convert", "a.json", "a.xlsx")


@pytest.mark.parametrize(
    "content",
    [
        {"rules": [{"kind": "run", "name": "r", "staff": NAMES[9:], "max": 2, "cost": 3}]},
        {"requests": [{"name": "r", "staff": NAMES[9:], "days": [1], "wanted": False, "cost": 3}]},
        {
            "days": 4000,
            "names": ["Ann"],
            "cover": [{"name": "c", "days": [*range(9, 3900)], "max": 0, "over": 2}],
            "requests": [
                {"name": "r", "days": ["Monday", *range(3900)], "wanted": False, "cost": 3}
            ],
        },
    ],
)
def test_a_long_rule_is_spread_over_rows(content):
    result = large(**content)
    assert "spread over several rows" in result.stdout, result.stderr
    before, after = (read_instance(Path(name)) for name in ("a.json", "a.xlsx"))
    roster = empty_roster(before) + 1
    assert check(before, roster).cost == check(after, roster).cost > 0


def test_a_rule_between_people_cannot_be_spread():
    result = large(cover=[{"name": "seniors", "staff": NAMES[9:], "min": 1, "under": 5}])
    assert_refused(result, "a.xlsx: not written", "'seniors'", "a cell holds 32,767")
    assert not Path("a.xlsx").exists()
