import warnings
from dataclasses import replace
from datetime import date
from pathlib import Path

import pytest
from openpyxl import load_workbook

import parallel_roster as pr
from parallel_roster.api.arguments import by_name
from parallel_roster.formats.rosters import read_roster, roster_path
from parallel_roster.formats.rosters.history import read_history
from parallel_roster.reports.outputs import format_output
from parallel_roster.reports.style import WEEKEND, shift_colour
from parallel_roster.reports.terminal_grid import grid_lines
from tests.builders import planted_instance
from tests.commands import command
from tests.reports.examples import AWAY, AWAY_ROSTER, FORMULA, MARKUP, ROSTER, WEEK


def test_the_spreadsheet_is_formatted_reads_back_and_holds_no_formula():
    path = Path("a.xlsx")
    path.write_bytes(format_output(path, WEEK, ROSTER))
    assert (read_roster(path, WEEK) == ROSTER).all()
    assert roster_path(path, beside=Path("run.h5")) == path  # it does not pass for an instance

    book = load_workbook(path)
    grid = book["Roster"]
    assert (grid.freeze_panes, grid.page_setup.orientation) == ("B3", "landscape")
    colours = [grid[cell].fill.start_color.rgb[2:] for cell in ("B3", "D3", "H3")]
    assert colours == [shift_colour(0), shift_colour(1), WEEKEND]
    assert [grid[cell].font.b for cell in ("C4", "D4")] == [False, True]
    (area,) = grid.conditional_formatting
    assert (str(area.sqref), area.rules[1].formula) == ("B3:H4", ['B3&""="=N""</style>"'])

    assert book["On duty"]["B4"].value == "1 / 2"
    assert [*book["Totals"].values][2] == (MARKUP, 40, 1, 4, 1, 1, 1)
    assert f"broken rule: E may not follow {FORMULA}" in [row[3] for row in book["Findings"].values]
    assert all(cell.data_type != "f" for sheet in book for row in sheet.rows for cell in row)


def test_the_terminal_gets_a_roster_only_if_it_fits():
    instance, roster = planted_instance(0, 2, 9, [480])
    roster[:] = [[0, 0, -1, -1, -1, 0, 0, 0, -1], [-1] * 9]
    assert grid_lines(instance, roster) == [
        "    Mo Tu We Th Fr Sa Su  Mo Tu",
        "    0  1  2  3  4  5  6   7  8",
        "E0  S0 S0 .  .  .  S0 S0  S0 .",
        "E1  .  .  .  .  .  .  .   .  .",
        "",
    ]
    assert grid_lines(*planted_instance(0, 2, 42, [480])) == []
    assert grid_lines(*planted_instance(0, 41, 7, [480])) == []


@pytest.mark.parametrize(
    ("shifts", "codes", "leave"),
    [
        (("Early", "Night"), (), "(leave)"),
        (("Leave", "Study"), (("Absent", 0),), "(leave)"),
        (("(Leave)", "Absent"), (("((leave))", 1),), "(((leave)))"),
    ],
)
def test_absences_show_and_read_back_as_days_off(shifts, codes, leave):
    named = tuple(s._replace(name=name) for s, name in zip(AWAY.shifts, shifts, strict=True))
    instance, path = replace(AWAY, shifts=named, codes=codes), Path("a.xlsx")
    pr.write(path, instance, by_name(instance, AWAY_ROSTER))
    first, second, _ = [*load_workbook(path)["Roster"].values][2:]
    assert first[1:5] == (leave, "(study)", "(absent)", shifts[0])
    assert second[1:5] == (shifts[0], shifts[0], "(study)", None)

    pr.write("a.csv", instance, by_name(instance, AWAY_ROSTER))
    later = replace(instance, start=date(2027, 3, 8))
    with warnings.catch_warnings(action="error"):
        assert (read_roster(path, instance) == AWAY_ROSTER).all()
        assert read_history(path, later) == read_history(Path("a.csv"), later)
    result = command("diff", "a.csv", path)
    assert (result.stdout, result.stderr) == ("No cell has changed.\n", "")
