"""Several duties a day, wages and hourly cover in `Model`, rosters, reports and calendars."""

import json
from datetime import date, time
from pathlib import Path

import pytest
from icalendar import Calendar
from openpyxl import load_workbook

import parallel_roster as pr
from tests.commands import facts
from tests.general import instance_of

MONDAY = date(2027, 3, 1)
ROSTER = {"Ann": ["Lunch+Dinner", None, *["Lunch"] * 6], "Bo": [None, "Dinner", *[None] * 6]}


def cafe():
    model = pr.Model(8, start=MONDAY, name="cafe", time_zone="Europe/Zagreb")
    model.add_shift("Lunch", 210, start=time(11, 30), end=time(15))
    model.add_shift("Dinner", 270, start=time(18), end=time(22, 30))
    model.add_combination("Dinner", "Lunch")
    model.add_employee("Ann")
    model.add_employee("Bo")
    model.add_cover_line(start=time(14), end=time(19), days=[0], min=1, under=2)
    model.add_pay(10.5, name="wages")
    model.add_pay(4, after=1200, per="week", name="overtime")
    return model


def test_a_model_states_what_json_does():
    model = cafe()
    model.add_leave("Bo", [3], study=True, start=time(9), end=time(12), minutes=180)
    model.add_rest(660, shifts="Dinner", cost=3)
    model.add_same_all_week(staff="Bo", cost=2)
    model.add_repeats(["work", "off"], date(2027, 2, 27), staff="Bo", cost=1)
    model.add_alternate_weekends(5, staff="Ann")
    model.add_apart(["Ann", "Bo"], by="time", cost=9)
    pr.write("a.json", instance := model.build())
    kinds = ["pay", "pay", "rest", "same_all_week", "repeats", "alternate_weekends", "apart"]
    document = json.loads(Path("a.json").read_text())
    assert [rule["kind"] for rule in document["rules"]] == kinds
    assert document["combinations"] == [["Lunch", "Dinner"]]
    assert (document["time_zone"], document["leave"][0]["from"]) == ("Europe/Zagreb", "09:00")
    assert instance_of(document).fingerprint == instance.fingerprint


@pytest.mark.parametrize("suffix", [".csv", ".xlsx", ".roster"])
def test_a_roster_with_combinations_comes_back(suffix):
    pr.write(f"r{suffix}", instance := cafe().build(), ROSTER)
    assert pr.check(instance, f"r{suffix}") == pr.check(instance, ROSTER)


@pytest.mark.parametrize("cell", ["Dinner+Lunch", "lunch + dinner"])
def test_a_combination_is_read_as_people_type_it(cell):
    typed = ROSTER | {"Ann": [cell, *ROSTER["Ann"][1:]]}
    lines = (",".join([name, *(cell or "" for cell in row)]) for name, row in typed.items())
    Path("r.csv").write_text("\n".join(["Name,0,1,2,3,4,5,6,7", *lines]))
    assert pr.check(instance := cafe().build(), "r.csv") == pr.check(instance, ROSTER)


def test_the_wage_bill_is_money_and_stands_apart_from_the_penalties():
    pr.write("cafe.json", instance := cafe().build())
    for name in ("r.csv", "r.xlsx", "r.html"):
        pr.write(name, instance, ROSTER)
    first_week = 25.5 * 10.5 + 6 * 4  # of which 5.5 hours are overtime
    found = facts("check", "cafe.json", "r.csv")
    assert (found["wage_bill"], found["penalties"]) == (first_week + 36.75 + 47.25, 12 * 2)
    rows = {row[0]: row[1:] for row in load_workbook("r.xlsx")["Wages"].values}
    assert rows["Ann"] == (first_week, 36.75, first_week + 36.75)
    assert rows["Wage bill"] == (first_week + 47.25, 36.75, found["wage_bill"])
    page = Path("r.html").read_text()
    assert f"{found['wage_bill']:,.2f}" in page
    assert "0 on duty from 15:00 to 18:00" in page


def test_a_calendar_has_an_event_for_each_duty():
    pr.write("c.ics", cafe().build(), ROSTER)
    events = Calendar.from_ical(Path("c-Ann.ics").read_bytes()).events
    assert [(event["summary"], event.start.hour) for event in events[:2]] == [
        ("Lunch", 11),
        ("Dinner", 18),
    ]
    assert len({event["uid"] for event in events}) == 8
