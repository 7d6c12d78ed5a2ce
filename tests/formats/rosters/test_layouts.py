"""Grids whose days run down, or whose cells hold names."""

import json
import warnings
from datetime import date, timedelta
from pathlib import Path

import pytest
from openpyxl import Workbook

from parallel_roster.formats.instances.reading import parse_instance
from parallel_roster.formats.rosters import read_roster
from parallel_roster.formats.rosters.comparison import compare
from parallel_roster.formats.rosters.history import read_history
from parallel_roster.formats.rosters.pins import read_pins
from parallel_roster.formats.rosters.reading import read_any_roster
from parallel_roster.problem.errors import InputError, InputWarning
from parallel_roster.problem.roster import FREE
from tests.cases import CASES
from tests.commands import facts
from tests.formats.rosters.ward import E, N, csv, headed, row, shifts_of, ward

pytestmark = pytest.mark.filterwarnings("error")
START = date(2027, 3, 1)
CELLS = {"Ann Lee": "EE..NNN..EEE..", "Bo": "E.NNE..EEEE..N", "Cy": "." * 14}
WARD, ROSTER = ward(names=tuple(CELLS)), [*map(shifts_of, CELLS.values())]
DAYS = [(n, START + timedelta(n)) for n in range(14)]


def on(n, shift, joint=", "):
    return joint.join(name for name, cells in CELLS.items() if cells[n] == shift)


def places(n, shift):
    return [*on(n, shift).split(", "), ""][:2]


def by_date(form="{}", joint=", "):
    days = ([form.format(day), on(n, "E", joint), on(n, "N", joint)] for n, day in DAYS)
    return [["Date", "E", "N"], *days]


def by_person():
    return [["Date", *CELLS], *([d, *(c[n].strip(".") for c in CELLS.values())] for n, d in DAYS)]


def flipped(rows):
    return [[*column] for column in zip(*rows, strict=True)]


def in_weeks(rows):
    return [["March"], [], *rows[:8], ["Total", 3, 4], [], ["Week 2"], rows[0], *rows[8:]]


def xlsx(*rows):
    book = Workbook()
    for cells in rows:
        book.active.append([cell if cell != "" else None for cell in cells])
    book.save("file.xlsx")
    return Path("file.xlsx")


DATED = {
    "by date": by_date(),
    "local dates": by_date("{:%a %d/%m/%Y}", " and "),
    "spaces": by_date(joint=" "),
    "weeks": in_weeks(by_date()),
    "weekdays and notes": [
        ["Day", "Date", "E", "N", "Notes", "Total"],
        *([f"{d:%a}", d, on(n, "E"), on(n, "N") or "-", "Bo" * (n == 3), 2] for n, d in DAYS),
    ],
    "repeated columns": [["", "E", "E", "N"], *([d, *places(n, "E"), on(n, "N")] for n, d in DAYS)],
    "two rows a day": [
        ["Date", "E", "N"],
        *(
            cells
            for n, d in DAYS
            for cells in ([d, places(n, "E")[0], ""], ["", places(n, "E")[1], on(n, "N")])
        ),
    ],
    "by person": by_person(),
    "by person, in weeks": in_weeks(by_person()),
    "rows of shifts": flipped(by_date()),
    "rows of shifts, in weeks": [
        *(cells[:8] for cells in flipped(by_date())),
        [],
        *([cells[0], *cells[8:]] for cells in flipped(by_date())),
    ],
}
OTHERS = {
    "no year": by_date("{:%d %b}"),
    "numbers": by_date("{0.day}"),
    "weekdays": by_date("{:%A}"),
    "capitals": [[cell.swapcase() for cell in cells] for cells in by_date(joint="/")],
    "tallies": flipped([[*cells, 1 if n else "E"] for n, cells in enumerate(by_date())]),
    "leave": [[*cells, "Cy" if n else "Leave"] for n, cells in enumerate(by_date())],
}


@pytest.mark.parametrize("save", [csv, xlsx])
@pytest.mark.parametrize("layout", DATED | OTHERS)
def test_each_layout_is_the_same_roster(layout, save):
    assert read_roster(save(*(DATED | OTHERS)[layout]), WARD).tolist() == ROSTER


@pytest.mark.parametrize("layout", DATED)
def test_and_the_same_history_and_no_change(layout):
    warnings.filterwarnings("ignore", ".*(--instance|no row for 'Cy')")
    after = ward(START + timedelta(14), names=tuple(CELLS))
    usual = csv(headed(START, 14), *(row(*person) for person in CELLS.items()))
    history, old = read_history(usual, after), read_any_roster(usual)
    assert read_history(csv(*DATED[layout]), after)[:2] == history[:2]
    assert compare(old, read_any_roster(csv(*DATED[layout]))).changes == []


def test_without_an_instance_the_reading_is_named():
    with pytest.warns(InputWarning, match="columns are taken for shifts"):
        read_any_roster(CASES / "by-date.csv")
    with pytest.warns(InputWarning, match="columns are taken for people"):
        read_any_roster(csv(*by_person()))


def test_pins_leave_the_other_cells_free():
    assert read_pins(csv(*by_date()), WARD)[0, :3].tolist() == [E, E, FREE]


def test_line_breaks_and_another_separator_may_part_names():
    assert read_roster(xlsx(*by_date(joint="\n")), WARD).tolist() == ROSTER
    path = Path("a.csv")
    path.write_text("Date,E\n2027-03-01,a;b;c;d\n2027-03-02,a;b;c\n")
    assert (read_roster(path, ward(days=2, names="abcd")) == E).sum() == 7


@pytest.mark.parametrize("turn", [list, flipped])
def test_names_in_order_and_names_of_shifts_mislead_nobody(turn):
    rows = [["Date", "N", "N"], *([d, f"Nurse{n + 1}", "E"] for n, d in DAYS[:3])]
    instance = ward(days=3, names=("Nurse1", "Nurse2", "Nurse3", "E", "N"))
    expected = [*map(shifts_of, ("N..", ".N.", "..N", "NNN", "..."))]
    assert read_roster(csv(*turn(rows)), instance).tolist() == expected


def test_two_shifts_on_a_day_are_their_combination():
    shifts = [{"name": name, "minutes": 240} for name in ("Lunch", "Dinner")]
    content = {"days": 2, "start": str(START), "shifts": shifts, "staff": [{"name": "Al"}]}
    content["combinations"] = [["Lunch", "Dinner"]]
    instance = parse_instance(json.dumps(content).encode(), "a.json", "a")
    path = csv(["Date", "Dinner", "Lunch"], [START, "Al", "Al"], [DAYS[1][1], "Al"])
    assert [*map(instance.shift_name, read_roster(path, instance)[0])] == ["Lunch+Dinner", "Dinner"]


@pytest.mark.parametrize(
    ("line", "column", "text", "message"),
    [
        (2, 3, "Bo", r"line 2, column 3: the shifts 'E\+N' may not be combined"),
        (3, 2, "Bo, Anne Lee", "line 3, column 2: unknown employee 'Anne Lee'; did you mean"),
        (1, 3, "X", "line 1, column 3: unknown shift 'X'"),
        (5, 1, "2027-03-09", "line 5, column 1: '2027-03-09' is not the day after '2027-03-03'"),
        (5, 1, "soon", "line 5, column 1: expected a day, not 'soon'"),
    ],
)
def test_a_mistake_has_its_cell(line, column, text, message):
    rows = by_date()
    rows[line - 1][column - 1] = text
    with pytest.raises(InputError, match=message) as error:
        read_roster(csv(*rows), WARD)
    assert "\n" not in str(error.value)


def test_nobody_is_both_at_work_and_on_leave():
    path = csv(["Date", "E", "Leave"], [START, "Bo", "Bo"], [DAYS[1][1]])
    with pytest.raises(InputError, match="line 2, column 3: 'Bo' is under both 'E' and 'Leave'"):
        read_roster(path, ward(days=2))


@pytest.mark.parametrize(("label", "warning"), [("", "no heading"), ("E 2", "taken for 'E'")])
def test_a_guessed_heading_is_warned_of(label, warning):
    rows = [["", "E", label, "N"], *DATED["repeated columns"][1:]]
    with pytest.warns(InputWarning, match=warning):
        assert read_roster(csv(*rows), WARD).tolist() == ROSTER


def test_what_can_be_read_in_two_ways_is_refused():
    instance = ward(days=2, names=("Al", "Bo", "Al Bo", "Cy"))
    with pytest.raises(InputError, match="put commas between names"):
        read_roster(csv(["", "E"], [START, "Al Bo Cy"], [DAYS[1][1]]), instance)
    with pytest.raises(InputError, match="could be people or shifts"):
        read_roster(csv(["", "E"], [START, "N"], [DAYS[1][1]]), ward(days=2, names="EN"))


def test_a_history_may_name_those_who_have_left():
    with warnings.catch_warnings(record=True, action="always") as said:
        (past,) = read_history(csv(*by_date()), ward(START + timedelta(14), names=("Bo",)))
    assert past[-1] == N
    assert ["'Ann Lee' is not of the staff" in str(one.message) for one in said] == [True]


@pytest.mark.parametrize(
    "week",
    [
        "M T W T F S S",
        "月 火 水 木 金 土 日",
        "(月) (火) (水) (木) (金) (土) 日",
        "H K Sze Cs P Szo S",
    ],
)
def test_weekdays_above_the_tallies_are_no_person(week):
    rows = headed(START, 14), row("Ann", "S" * 14), ["Check", *week.split() * 2], ["n", *"1" * 14]
    assert not read_roster(csv(*rows), ward(shifts=("S", "日"), names=("Ann",))).any()


@pytest.mark.parametrize(
    ("instance", "roster"),
    [("by-date.xlsx", "by-date.csv"), ("sunday.xlsx", "sunday-weekdays-below.csv")],
)
def test_the_cases_cost_nothing(instance, roster):
    assert facts("check", CASES / instance, CASES / roster)["cost"] == 0
