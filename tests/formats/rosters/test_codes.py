from dataclasses import replace
from datetime import date
from pathlib import Path

import pytest

from parallel_roster.formats.instances.reading import format_instance, parse_instance
from parallel_roster.formats.rosters import read_roster
from parallel_roster.formats.rosters.history import read_history
from parallel_roster.formats.rosters.pins import read_pins
from parallel_roster.problem.errors import InputError, InputWarning
from parallel_roster.problem.roster import OFF
from tests.formats.instances.test_workbook import SHEETS, parse
from tests.formats.rosters.ward import E, N, csv, headed, ward
from tests.terms import restated

pytestmark = pytest.mark.filterwarnings("error")
DAYS = headed(date(2027, 2, 25), 4)
BEFORE, AFTER = ward(date(2027, 2, 25), 4, names=["Ann"]), ward(names=["Ann"])


@pytest.mark.parametrize(
    "code",
    ["D/O", "a/l", "Sick", "URLAUB", "Congé", "conges", "R.T.T.", "ziek", "отпуск", "休", "--"],
)
def test_a_usual_code_is_a_day_off(code):
    path = csv(DAYS, ["Ann", "N", code, code, ""])
    assert read_roster(path, BEFORE).tolist() == [[N, OFF, OFF, OFF]]
    assert read_history(path, AFTER) == [[N, OFF, OFF, OFF]]
    assert read_pins(csv(["Ann", "2027-02-25", code]), BEFORE)[0, 0] == OFF


@pytest.mark.parametrize("name", ["AL", "U", "off"])
def test_a_shift_of_the_same_name_wins(name):
    instance = restated(ward(shifts=("E", name), names=["Ann"]), codes=((name, OFF),))
    assert read_history(csv(DAYS, ["Ann", "", "", name, name.lower()]), instance) == [[OFF, 1, 1]]


@pytest.mark.parametrize(
    ("code", "meaning", "run"),
    [("U", "a day off", [N, OFF, OFF, OFF]), ("Q7", "a day of work", [E, OFF])],
)
def test_a_guess_is_named_once(code, meaning, run):
    with pytest.warns(InputWarning, match=f"column 4: '{code}' .* taken for {meaning}") as warned:
        assert read_history(csv(DAYS, ["Ann", "N", code, code, ""]), AFTER) == [run]
    assert len(warned) == 1


def test_declared_codes_come_before_the_usual_ones():
    instance = replace(BEFORE, codes=(("X", OFF), ("U", OFF), ("AL", N)))
    path = csv(DAYS, ["Ann", "x", "U", "AL", "E"])
    assert read_roster(path, instance).tolist() == [[OFF, OFF, N, E]]


def test_a_workbook_declares_codes_without_changing_the_problem():
    plain = parse(SHEETS)
    shift = plain.shifts[1].name
    rows = [["Legend"], ["meaning", "CODE"], ["Leave", "X"], [None, "Y"], [shift, "Q"]]
    instance = parse(SHEETS | {"codes": [*rows, ["A long day", shift]]})
    assert instance.codes == (("X", OFF), ("Y", OFF), ("Q", 1))
    assert instance.fingerprint == plain.fingerprint
    again = parse_instance(format_instance(instance, Path("a.xlsx")), "a.xlsx", "a")
    assert again.codes == instance.codes


def test_what_the_sheet_leaves_unclear_is_named():
    with pytest.warns(InputWarning, match="cell B2: the code 'T' is ignored"):
        assert not parse(SHEETS | {"Codes": [["Code", "Means"], ["T", "Training"]]}).codes
    with pytest.warns(InputWarning, match="lacks the headings"):
        assert not parse(SHEETS | {"Codes": [["Door", 1234]]}).codes
    twice = [["Code", "Means"], ["T", "off"], ["t", parse(SHEETS).shifts[0].name]]
    with pytest.raises(InputError, match="cell A3: the code 't' has two different meanings"):
        parse(SHEETS | {"Codes": twice})


def test_a_pin_on_what_could_be_a_day_of_the_month_is_warned_of():
    with pytest.warns(InputWarning, match="so '4' is 2027-03-05, not a day of the month"):
        assert read_pins(csv(["Ann", 4, "N"]), AFTER)[0, 4] == N
    assert read_pins(csv(["Ann", "day 4", "N"], ["Total", "", 1]), AFTER)[0, 4] == N
