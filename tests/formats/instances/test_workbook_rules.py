"""The sheets and columns for skills, contracts, leave, cover and rules."""

import re
from copy import deepcopy
from datetime import date, time, timedelta

import pytest

import parallel_roster as pr
from parallel_roster.formats.common.fields import Field
from parallel_roster.formats.common.mistakes import Place, Source
from parallel_roster.formats.instances.workbook.rules.phrases import OFFERED, PHRASES, meaning_of
from parallel_roster.problem.errors import InputError, InputWarning
from parallel_roster.problem.terms import terms_of
from parallel_roster.solver.start.screening import proven_impossible
from tests.formats.instances import test_workbook as first_layout
from tests.formats.instances.test_workbook import parse
from tests.terms import people

pytestmark = pytest.mark.filterwarnings("error")

MONDAY = date(2027, 3, 1)
RULE_HEADINGS = ["Rule", "How much", "How important", "Who", "Shifts", "Days", "With", "Details"]
FRAME = {
    "Period": [["First day", "Last day"], [MONDAY, date(2027, 3, 14)]],
    "Shifts": [
        ["Shift", "Starts", "Ends", "Unpaid break"],
        ["E", "07:00", "15:00", 30],
        ["L", "13:30", "21:30", 30],
        ["N", "21:00", "07:30", 30],
    ],
    "Staff": [["Name", "Skills"], ["Ann", "senior"], ["Bo"], ["Cy"]],
    "Named days": [
        ["Name", "From"],
        ["Holidays", date(2027, 3, 3)],
        ["Holidays", date(2027, 12, 25)],
    ],
    "Cover": [["Day", "Shift", "Who", "Least", "Wanted", "Most"]],
    "Rules": [RULE_HEADINGS],
}
WARD = FRAME | {
    "Contracts": [["Contract", "Hours per week"], ["Permanent", 37.5]],
    "Staff": [
        ["Name", "Skills", "Contract", "Percentage"],
        ["Ann", "senior", "Permanent"],
        ["Bo", "senior, mentor", "Permanent", 0.8],
        ["Cy"],
    ],
    "Days off": [["Name", "From", "To", "Kind"], ["Bo", MONDAY, date(2027, 3, 7), "Annual leave"]],
    "Cover": [
        *FRAME["Cover"],
        ["Weekdays except Holidays", "E, L", None, 1, 2, 3],
        ["Sat, Sun", "N", "senior", None, 1],
    ],
    "Rules": [
        RULE_HEADINGS,
        ["Most nights in a row", 3, "must", "senior"],
        ["Least hours of rest", 11, "high"],
        ["Most hours in any seven days", 48, 7, "everyone except Cy"],
    ],
}


def edited(title, cell, value, sheets=WARD):
    sheets = deepcopy(sheets)
    row, column = sheets[title][int(cell[1]) - 1], ord(cell[0]) - ord("A")
    row += [None] * (column + 1 - len(row))
    row[column] = value
    return sheets


def judged(sheets, *rows):
    """Each row is a letter a day, and a dot a day off."""
    rows = [*rows, "", "", ""][:3]
    cells = ([None if c == "." else c for c in row.ljust(14, ".")] for row in rows)
    return pr.check(parse(sheets), dict(zip(("Ann", "Bo", "Cy"), cells, strict=True)))


def with_rule(phrase, amount=None, **cells):
    others = [cells.get(key) for key in ("who", "shifts", "days", "mates", "details")]
    return FRAME | {"Rules": [RULE_HEADINGS, [phrase, amount, 1, *others]]}


@pytest.mark.parametrize(
    ("phrase", "amount", "cells", "kept", "broken", "cost"),
    [
        ("Most nights in a row", 2, {}, "NN.EEE", "NNNN", 2),
        ("Least nights in a row", 2, {}, ".NN.E", ".N", 1),
        ("Nights in a row", "2 to 3", {}, ".NNN", ".N.NNNN", 2),
        ("Most days in a row", 2, {}, "EL.N", "ELN", 1),
        ("Most days in a row", 1, {"shifts": "L"}, "EEL", "LL", 1),
        ("Least days off in a row", 2, {}, "E..E", "E.E", 1),
        ("Days off after nights", 2, {}, "NN..E", "NN.E.NL", 2),
        ("Days off after each shift", 1, {"shifts": "N"}, "N.N", "NN", 1),
        ("Least hours of rest", 11, {}, "EELLNN.E", "LE.NL.NE", 3),
        ("Least hours of rest", "9:30", {}, "LE", "NL", 1),
        ("Least hours of rest", 46, {"shifts": "N"}, "EEN..E", "N.N", 1),
        ("Whole weekends", None, {}, ".....EL", ".....E.......N", 2),
        ("Most weekends", 1, {}, ".....EE", ".....E.......N", 1),
        ("Most weekends in a row", 1, {}, ".....EE", ".....E.......N", 1),
        ("Least free weekends", 1, {}, ".....EE", ".....E.......N", 1),
        ("Most hours in a week", 15, {}, ".....EEEE", "EEE", 8),
        ("Most hours in any seven days", 15, {}, "EE.....E", "E.E...E", 8),
        ("Most shifts in any 3 days", 1, {}, "E..E", "E.E", 1),
        ("Least days off in a week", 6, {}, "E......E", "EE", 1),
        ("Most shifts", 0, {"days": "Holidays"}, "EE.E", "..E", 1),
        ("Most nights", 1, {"details": '"squared": true'}, "NE", "NNNN", 9),
        ("Never works", None, {"shifts": "nights", "days": "Mon-Wed"}, "E..N", "N.N", 2),
        ("Always works", None, {"who": "Ann", "days": "2 March to 3 March"}, ".EN", "E.E", 1),
        ("Works only", None, {"shifts": "E + L", "days": "weekdays"}, "EL", "N....E", 2),
        ("Never in this order", None, {"shifts": "N then off then any"}, "N..E", "N.E", 1),
        ("Never together", None, {"who": "Ann and Bo"}, "E/N/E", "E/L", 1),
        ("Never together", None, {"who": "Ann", "mates": "Bo, Cy"}, "E/N/N", "E/E/E", 2),
        ("Only with", None, {"who": "Cy", "mates": "seniors"}, "E/L/E", "E/L/L", 1),
        ("General rule", None, {"details": "“kind”: “run”, “max”: 1"}, "E.E", "EE", 1),
        ("General rule", None, {"details": '{"kind": "cover", "max": 1}'}, "E", "E/L", 1),
    ],
)
def test_a_phrase_means_what_it_says(phrase, amount, cells, kept, broken, cost):
    sheets = with_rule(phrase, amount, **cells)
    assert [judged(sheets, *rows.split("/")).cost for rows in (kept, broken)] == [0, cost]


def test_a_fair_share_and_its_balance():
    sheets = with_rule("Fair share of nights")
    sheets["Cover"] = [*FRAME["Cover"], ["Mon, Tue, Wed", "N", None, None, 1]]
    even, uneven = ("N......N", ".N......N", "..N......N"), ("NN.....NN", "", "..N......N")
    assert [judged(sheets, *rows).cost for rows in (even, uneven)] == [0, 8]
    balances = [["Ann", "fair share of nights", -2], ["Bo", "Fair share of nights", 2]]
    sheets["Carried"] = [["Name", "Rule name", "Amount"], *balances]
    assert [judged(sheets, *rows).cost for rows in (even, uneven)] == [8, 0]
    pasted = [["Employee", "Next balance: Fair share of nights"], ["Ann", -2], ["Bo", 2], ["Cy"]]
    assert parse(sheets | {"Carried": pasted}) == parse(sheets)


def test_carried_hours_need_their_unit():
    def carried(amount):
        rows = [["Name", "Rule name", "Amount"], ["Ann", "Fair share of hours", amount]]
        return parse(with_rule("Fair share of hours") | {"Carried": rows}).employees[0].carried

    assert carried("-7:30") == carried("-450 min") == (("Fair share of hours", -450),)
    with pytest.raises(InputError, match="cell C2: say whether '450' is hours or minutes"):
        carried(450)


def test_no_two_phrases_are_read_alike():
    for phrase in PHRASES:
        assert meaning_of(Field(phrase.upper(), Place(Source("a"))))[0] == phrase
    assert {"Most nights in a row", "General rule"} < {*OFFERED} < {*PHRASES}


def test_contracts_percentages_and_leave():
    instance = parse(WARD)
    hours = {
        r.staff: (r.min, r.max, r.cost) for r in instance.stated if r.name == "Contracted hours"
    }
    assert hours == {(0,): (4200, 4800, 10), (1,): (3300, 3900, 10)}
    bo = people(instance)[1]
    assert bo.groups == ("senior", "mentor", "Permanent")
    assert (bo.days_off, bo.leave_minutes) == ((*range(7),), (*((d, 360) for d in range(5)),))
    assert instance.shifts[2][:2] + instance.shifts[2][4:6] == ("N", 600, 1260, 450)


def test_leave_counts_towards_a_persons_own_limits():
    staff = [["Name", "Least hours", "Most hours"], ["Ann", 70, 80], ["Bo"], ["Cy"]]
    leave = [["Name", "From", "Kind"], ["Ann", MONDAY, "holiday"], ["Ann", "Sunday", "Day off"]]
    ann = people(parse(FRAME | {"Staff": staff, "Days off": leave}))[0]
    assert (ann.min_minutes, ann.max_minutes, ann.days_off) == (3750, 4350, (0, 6, 13))


def test_sick_days_excuse_a_short_run():
    sheets = with_rule("Least days in a row", 3)
    assert judged(sheets, ".E").cost == 2
    sheets["Days off"] = [["Name", "From", "Kind"], ["Ann", date(2027, 3, 3), "sick"]]
    assert judged(sheets, ".E").cost == 0
    assert not judged(sheets, ".EEE").feasible


def test_cover_has_a_least_a_wanted_and_a_most():
    sheets = FRAME | {"Cover": [*FRAME["Cover"], [MONDAY, "E, L", None, 1, 2, 2]]}
    verdicts = [judged(sheets, *rows) for rows in ("N", "E", "EL", "ELL")]
    assert [(v.cost, v.shortfall) for v in verdicts] == [(200, 1), (100, 0), (0, 0), (1, 1)]


def test_named_days_override_weekdays_and_closed_days_everything():
    cover = [*FRAME["Cover"], ["Every day", "E", None, None, 2], ["holiday", "E", None, None, 1]]
    named = [*FRAME["Named days"], ["Closed", "Sundays"]]
    sheets = FRAME | {"Cover": cover, "Named days": named}
    needed = [c.required for c in terms_of(parse(sheets)).cover if c.shift == 0]
    assert needed == [2, 2, 1, 2, 2, 2, 0, 2, 2, 2, 2, 2, 2, 0]
    assert [judged(sheets, row).feasible for row in (".....L", "......L")] == [True, False]


def test_posts():
    instance = parse(
        FRAME
        | {
            "Shifts": [["Shift", "Hours", "Posts"], ["E", 8, "Nurse, Head"], ["L", 8, "nurse"]],
            "Staff": [["Name", "Posts"], ["Ann"], ["Bo", "nurse"]],
            "Cover": [["Day", "Shift", "Post", "Wanted"], [MONDAY, "E", "head", 1]],
        }
    )
    assert [shift.name for shift in instance.shifts] == ["E/Nurse", "E/Head", "L/Nurse"]
    assert (people(instance)[1].caps, terms_of(instance).cover) == (
        (14, 0, 14),
        ((0, 1, 1, 100, 1),),
    )


@pytest.mark.slow
@pytest.mark.parametrize(
    ("title", "cell", "values"),
    [
        ("Contracts", "B2", ["37,5", "37:30", "37.5 h", "37h30", timedelta(hours=37.5)]),
        ("Staff", "D3", ["80%", "80 %", 80, "0,8", "0.8 FTE"]),
        ("Staff", "B3", ["Senior; mentor", "seniors,mentor,"]),
        ("Staff", "C3", ["PERMANENT"]),
        ("Shifts", "B2", ["7am", "7 A.M.", "7", 700, "0700", "7.00", "7h", time(7), 7 / 24]),
        ("Shifts", "B3", ["1:30pm", "1.30 PM", "13h30", 1330, "13:30:00"]),
        ("Shifts", "D2", ["30 min", "0:30", "0,5 h", time(0, 30)]),
        ("Days off", "D2", ["ANNUAL LEAVE", "holiday", "A/L"]),
        ("Cover", "A2", ["Mon-Fri except holidays", "monday to friday but not Holiday"]),
        ("Cover", "A3", ["weekends", "Saturdays and Sundays", "Sat/Sun", "Sat \u2013 Sun"]),
        ("Cover", "B2", ["e + l", "E or L", "L; E", "any except N"]),
        (
            "Rules",
            "A2",
            ["max. nights in a row", "Maximum consecutive nights", "MOST NIGHT IN ROW"],
        ),
        ("Rules", "A4", ["Max hours in any 7 days", "at most hours in 7 days"]),
        ("Rules", "B2", ["3 nights", "3.0"]),
        ("Rules", "B3", ["11 hours", "11h", time(11)]),
        ("Rules", "C2", ["MUST", "hard"]),
        ("Rules", "C3", ["High", 50]),
        ("Rules", "D2", ["Seniors", "ann & bo", "Permanent", "all but Cy"]),
        ("Rules", "C1", ["Priority", "how important?"]),
    ],
)
def test_a_cell_reads_the_same_however_it_was_typed(title, cell, values):
    clean = parse(WARD).fingerprint
    assert [v for v in values if parse(edited(title, cell, v)).fingerprint != clean] == []


def test_titles_blank_rows_and_a_margin_change_nothing():
    sheets = {
        title.upper(): [["Ward 7"], *(line for row in rows for line in ([], [None, *row]))]
        for title, rows in WARD.items()
    }
    assert parse(sheets) == parse(WARD)


@pytest.mark.parametrize(
    ("title", "cell", "value", "message"),
    [
        ("Rules", "A2", "Most nihgts in a row", "did you mean 'Most nights in a row'?"),
        ("Rules", "A2", "Most weeks in a row", "unknown rule"),
        ("Rules", "A2", "Most 3 nights in a row", "a number belongs under 'How much'"),
        ("Rules", "A4", "Most hours in a month", "unknown rule"),
        ("Rules", "B2", None, "'How much' is missing"),
        ("Rules", "B2", "3 weekends", "must be a whole number"),
        ("Rules", "C2", None, "must be 'must', 'high', 'medium', 'low' or a number"),
        ("Rules", "C2", "most", "not 'most'"),
        ("Rules", "D2", "senoir", "did you mean 'senior'?"),
        ("Rules", "D2", "Anns", "did you mean 'Ann'?"),
        ("Rules", "E2", "LS", "unknown shift 'LS'"),
        ("Rules", "F2", "Weekends", "takes no 'Days'"),
        ("Rules", "H2", "ask Bo", "holds keys as in JSON"),
        ("Rules", "H2", '"max": 4', "'max' is given here, and by another cell"),
        ("Rules", "H4", '"sqared": true', "did you mean 'squared'?"),
        ("Shifts", "B2", 7.3, "a time of day must be written like"),
        ("Shifts", "C2", 3, "could be by day or overnight"),
        ("Shifts", "D2", 1, "a break is in minutes"),
        ("Staff", "C2", "Permament", "did you mean 'Permanent'?"),
        ("Staff", "D2", 3, "a percentage must be written like 80%"),
        ("Staff", "D4", "50%", "a percentage of what?"),
        ("Days off", "D2", "Sabbatical", "unknown kind of leave"),
        ("Named days", "A2", "Ann", "is a person"),
        ("Cover", "A2", "Holidyas", "did you mean 'Holidays'?"),
    ],
)
def test_a_mistake_is_named_with_its_cell(title, cell, value, message):
    with pytest.raises(InputError, match=f"sheet {title!r}, cell {cell}.*{re.escape(message)}"):
        parse(edited(title, cell, value))


def test_a_rule_can_be_set_aside():
    assert parse(with_rule("# Most nights in a row", 3)) == parse(FRAME)


def test_a_shift_until_the_next_morning_needs_its_hours():
    shifts = [["Shift", "Starts", "Ends", "Hours"], ["Call", time(9), time(8), 23]]
    assert parse(FRAME | {"Shifts": shifts}).shifts[0].end == 480


def test_a_person_goes_before_a_word():
    sheets = {"Staff": [["Name"], ["Bo"], ["Any"]], "Days off": [["Name", "From"], ["any", MONDAY]]}
    assert [e.days_off for e in people(parse(FRAME | sheets))] == [(), (0,)]


def test_a_slip_in_a_skill_is_named():
    with pytest.warns(InputWarning, match="'senoir' is read as another group than 'senior'"):
        parse(edited("Staff", "B3", "senoir"))


def test_a_column_that_the_first_layout_ignored_is_still_ignored_there():
    sheets = deepcopy(first_layout.SHEETS)
    sheets["Days off"][0].append("Type")
    sheets["Days off"][1].append("Sick")
    with pytest.warns(InputWarning) as caught:
        assert parse(sheets).fingerprint == first_layout.EXPECTED.fingerprint
    assert "add a sheet 'Rules'" in str(caught[-1].message)
    assert [rule.kind for rule in parse(sheets | {"Rules": [RULE_HEADINGS]}).stated] == ["sick"]


def test_a_conflict_names_its_cells():
    rules = [RULE_HEADINGS, ["Whole weekends", None, "must"], ["Least shifts", 9, "must"]]
    staff = [["Name", "Most days in a row"], ["Ann", 1], ["Bo", 1], ["Cy"]]
    message = str(proven_impossible(parse(FRAME | {"Rules": rules, "Staff": staff})))
    _, ann, bo = message.splitlines()
    assert "'Least shifts in the period' at Rules!A3" in ann
    assert "Rules!A2" not in message
    assert (ann[-12:], bo[-12:]) == ("see Staff!B2", "see Staff!B3")
