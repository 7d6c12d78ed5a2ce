"""Workbooks with rows that are no people, rules in disguise, and dates past the period."""

import io
import re
import zipfile
from datetime import date
from pathlib import Path

import pytest
from openpyxl import load_workbook
from openpyxl.worksheet.table import Table

from parallel_roster.formats.instances.reading import format_instance, parse_instance, read_instance
from parallel_roster.problem.errors import InputError, InputWarning
from parallel_roster.problem.terms import ANY_SHIFT, Request, terms_of
from tests.formats.instances.test_workbook import EXPECTED, SHEETS, edited, parse, saved
from tests.terms import people, restated

pytestmark = pytest.mark.filterwarnings("error")

CASES = Path(__file__).parents[1] / "cases"


def with_row(title, *row):
    return SHEETS | {title: [*SHEETS[title], list(row)]}


def with_column(title, heading, value):
    headings, *rows = SHEETS[title]
    rows = [[*row, *[None] * (len(headings) - len(row)), value] for row in rows]
    return SHEETS | {title: [[*headings, heading], *rows]}


def with_leave(first, last):
    return parse(SHEETS | {"Days off": [["Name", "From", "To"], ["Zoë", first, last]]})


@pytest.mark.parametrize("case", ["numbers-export", "strict", "leave-over-the-edge"])
def test_a_workbook_is_the_clean_one(case):
    assert read_instance(CASES / f"{case}.xlsx") == read_instance(CASES / "clean.xlsx")


def test_strict_workbooks_may_hold_their_dates_as_text():
    file = io.BytesIO()
    with zipfile.ZipFile(CASES / "strict.xlsx") as old, zipfile.ZipFile(file, "w") as new:
        for name in old.namelist():
            xml = old.read(name).replace(b't="n"><v>46447', b't="d"><v>2027-03-01')
            new.writestr(name, xml.replace(b"<workbook ", b'<workbook conformance="strict" '))
    assert parse_instance(file.getvalue(), "a", "a") == read_instance(CASES / "clean.xlsx")


def test_the_total_row_of_a_table_is_nobody():
    assert len(read_instance(CASES / "total-row.xlsx").employees) == 4
    book, file = load_workbook(io.BytesIO(saved(with_row("Staff", "Ward 7", 1)))), io.BytesIO()
    book["Staff"].add_table(Table(displayName="People", ref="A1:E4", totalsRowCount=1))
    book.save(file)
    assert parse_instance(file.getvalue(), "a", "a") == EXPECTED


@pytest.mark.parametrize(
    "label",
    ["Total", "TOTAL:", "Grand total", "Gesamt", "Summe", "Итого", "合計", "Razem"],
)
@pytest.mark.parametrize("hours", [57.5, "=SUM(C2:C3)", "=SUBTOTAL(109,$C$2:$C$3)"])
def test_nor_is_a_labelled_row_that_adds_up(label, hours):
    assert parse(with_row("Staff", label, None, hours)) == EXPECTED


@pytest.mark.parametrize(
    "row", [("Shifts", "Total", 17.5), ("Cover", "Total", None, 3), ("Cover", None, "Summe", 3)]
)
def test_totals_are_left_out_on_every_sheet(row):
    assert parse(with_row(*row)) == EXPECTED


@pytest.mark.parametrize(
    "row",
    [
        ("Staff", "Total"),
        ("Staff", "Ward 7", None, "=SUM(C2:C3)"),
        ("Days off", "Total", None, 1),
        ("Requests", "Total", None, None, None, 9),
    ],
)
def test_a_total_that_is_a_guess_is_named(row):
    with pytest.warns(InputWarning, match=f"{row[1]!r} is taken for a total row"):
        assert parse(with_row(*row)) == EXPECTED


def test_a_last_row_that_adds_up_under_any_label_is_a_mistake():
    sheets = with_row("Staff", "Bo", None, 40)
    sheets["Staff"].append(["Cyfanswm", None, 97.5])
    with pytest.raises(InputError, match="cell A5: the row of 'Cyfanswm' adds up those above"):
        parse(sheets)


def test_cover_is_not_dropped_for_the_name_of_its_shift():
    with pytest.raises(InputError, match="unknown shift 'Total care'"):
        parse(with_row("Cover", "Friday", "Total care", 1))


def test_a_person_whose_name_means_sum_stays():
    with pytest.warns(InputWarning, match="'Suma' is read as a name"):
        assert parse(with_row("Staff", "Suma", None, 40)).employees[2].name == "Suma"


@pytest.mark.parametrize("name", ["Total", "#N/A", "Err:502"])
def test_a_name_that_the_solver_wrote_stays_a_name(name):
    first, second = EXPECTED.employees
    instance = restated(EXPECTED, employees=(first, second._replace(name=name)))
    assert parse_instance(format_instance(instance, Path("a.xlsx")), "a", "a") == instance


@pytest.mark.parametrize("error", ["#N/A", "#REF!", "#NV", "#¡VALOR!", "#SPILL!", "Err:502"])
@pytest.mark.parametrize(
    ("title", "cell"), [("Staff", "A3"), ("Staff", "D1"), ("Shifts", "A3"), ("Requests", "C3")]
)
def test_an_error_value_is_a_mistake(title, cell, error):
    with pytest.raises(InputError, match=re.escape(f"{cell}: holds the error value {error}")):
        parse(edited(title, cell, error))


@pytest.mark.parametrize("form", ["{} - Table 1", "{} - Tabelle 1-1", "Sheet 1 - {}", "{} - 表1"])
def test_sheets_are_found_as_numbers_exports_them(form):
    sheets = {form.format(title): rows for title, rows in SHEETS.items()}
    assert parse({"Export Summary": [["This document was exported"]]} | sheets) == EXPECTED


@pytest.mark.parametrize(
    ("title", "rows"),
    [
        ("Holidays", [["Zoë"]]),
        ("Days off (2)", SHEETS["Days off"]),
        ("Sheet7", SHEETS["Days off"]),
        ("Extra", SHEETS["Requests"]),
        ("Skills", [["Zoë", "ICU"]]),
    ],
)
def test_a_sheet_that_looks_like_a_rule_is_a_mistake(title, rows):
    with pytest.raises(InputError, match="it looks like a rule"):
        parse(SHEETS | {title: rows})
    assert parse(SHEETS | {f"# {title}": rows}) == EXPECTED


@pytest.mark.parametrize("heading", ["Hours per month", "Max weekly hours", "Wochenstunden"])
def test_hours_by_the_week_are_a_mistake_with_a_cure(heading):
    with pytest.raises(InputError, match="under 'Hours per week' or 'Percentage', and a limit on"):
        parse(with_column("Staff", heading, 24))


@pytest.mark.parametrize(
    ("title", "heading", "value"),
    [
        ("Staff", "Least weekends", 1),
        ("Staff", "Most weekdays", 1),
        ("Staff", "Most days off in a row", 3),
        ("Staff", "Least days off", 3),
        ("Staff", "Least N shifts", 3),
        ("Staff", "No nights", "x"),
        ("Staff", "Nachtdienste", 3),
        ("Staff", "Unavailable", "Mondays"),
        ("Shifts", "May not follow", "E"),
        ("Days off", "Shift", "E"),
        ("Cover", "Most nurses", 3),
        ("Cover", "Skill mix", "ICU"),
    ],
)
def test_a_column_that_looks_like_a_rule_is_a_mistake_and_no_other_is_proposed(
    title, heading, value
):
    with pytest.raises(InputError, match="it looks like a rule") as caught:
        parse(with_column(title, heading, value))
    assert "did you mean" not in str(caught.value)


@pytest.mark.parametrize(("heading", "value"), [("Staff no.", 17), ("Email", "z@example.org")])
def test_a_column_of_labels_is_only_warned_of(heading, value):
    with pytest.warns(InputWarning, match="is ignored"):
        assert parse(with_column("Staff", heading, value)) == EXPECTED


@pytest.mark.parametrize(
    ("first", "last", "days"),
    [
        (date(2027, 1, 20), date(2027, 2, 1), range(2)),
        (date(2027, 2, 12), date(2027, 3, 1), range(12, 14)),
        (date(2026, 6, 1), date(2027, 6, 1), range(14)),
        ("28 Dec", "1 Feb", range(2)),
        ("02/01/2027", "13/02/2027", range(14)),
        ("02/12/2027", "03/20/2027", range(12, 14)),
    ],
)
def test_leave_may_cross_either_end(first, last, days):
    assert people(with_leave(first, last))[0].days_off == tuple(days)


def test_leave_outside_the_period_is_named():
    with pytest.warns(InputWarning, match="outside the period"):
        assert people(with_leave(date(2027, 5, 1), date(2027, 5, 9)))[0].days_off == ()


@pytest.mark.parametrize(
    ("first", "last", "message"),
    [
        (date(2026, 2, 2), date(2026, 2, 4), "is its year wrong"),
        (date(2027, 2, 4), date(2027, 1, 2), "is before the first"),
        ("7 Feb", "3 Feb", "is before the first"),
        ("01/02/2027", "02/03/2027", "could be"),
    ],
)
def test_leave_that_is_unclear_is_a_mistake(first, last, message):
    with pytest.raises(InputError, match=message):
        with_leave(first, last)


def test_a_wish_may_span_days_and_cross_an_end():
    wishes = [["Name", "From", "To", "Wish"], ["Zoë", date(2027, 2, 12), date(2027, 3, 1), "work"]]
    instance = parse(SHEETS | {"Requests": wishes})
    assert terms_of(instance).on_requests == (
        Request(0, 12, ANY_SHIFT, 1),
        Request(0, 13, ANY_SHIFT, 1),
    )


@pytest.mark.parametrize("shift", [None, "any", "Any shift", "*"])
def test_a_wish_may_be_for_any_shift(shift):
    assert terms_of(parse(edited("Requests", "C2", shift))).on_requests == (
        Request(0, 5, ANY_SHIFT, 3),
    )


def test_hours_per_week_become_a_rule():
    rules = read_instance(CASES / "weekly-hours.xlsx").stated
    assert {(rule.name, rule.count, rule.cost) for rule in rules} == {
        ("Contracted hours", "minutes", 10)
    }


@pytest.mark.parametrize(
    ("case", "message"),
    [("error-cell", "cell A6: holds the error value #N/A")],
)
def test_a_workbook_is_refused_at_its_cell(case, message):
    with pytest.raises(InputError, match=message):
        read_instance(CASES / f"{case}.xlsx")
