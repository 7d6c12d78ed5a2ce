"""The hand-out for staff, as Chromium shows and prints it."""

import re
from dataclasses import replace
from pathlib import Path

import numpy as np
import pytest

import parallel_roster as pr
from parallel_roster.problem.instance import OFF
from parallel_roster.problem.mending.replanning import with_plan
from parallel_roster.reports.pages.abbreviations import shift_codes
from parallel_roster.reports.pages.handout import format_handout
from tests.commands import assert_refused, command
from tests.general import instance_of
from tests.reports.examples import AWAY, AWAY_ROSTER, AWAY_ROWS, MARKUP, ROSTER, WEEK
from tests.reports.test_page import browser, open_page, table  # noqa: F401

# ruff: noqa: F811


def month(people=40, days=31):
    """With posts, combinations, groups, long names, holidays, absences and changes."""
    shifts = [
        {"name": "Lunch", "minutes": 240, "start": "11:00", "posts": ["Waiter", "Cook"]},
        {"name": "Dinner", "minutes": 300, "start": "18:00", "posts": ["Waiter", "Cook"]},
        {"name": "Long day", "minutes": 690, "start": "07:00", "end": "19:30"},
        {"name": "Late", "minutes": 450, "start": "13:30"},
        {"name": "Night", "minutes": 600, "start": "21:00"},
    ]
    names = [
        f"Nurse{n}" + " With-A-Long Double-Barrelled Name" * (n % 7 == 0) for n in range(people)
    ]
    staff = [{"name": name, "groups": [f"Team {n % 6}"]} for n, name in enumerate(names)]
    staff[3]["start"] = 9
    leave = [
        {"staff": [names[0]], "days": [3, 4, 5], "minutes": 450},
        {"staff": [names[1]], "days": [3, 4], "kind": "study"},
        {"staff": [names[2]], "days": [3, 4], "kind": "sick"},
        {"staff": [names[4]], "days": [3, 4], "from": "09:00", "to": "10:00", "minutes": 60},
    ]
    period = {"start": "2027-03-01", "days": days, "ward": "Ward 7", "leave": leave}
    instance = instance_of(
        period | {"shifts": shifts, "staff": staff, "combinations": [["Lunch", "Dinner"]]}
    )
    roster = np.random.default_rng(0).integers(-7, len(instance.shifts), (people, days), np.int16)
    roster = roster.clip(OFF)
    roster[:3, 3:6] = roster[3, :9] = OFF
    plan = roster.copy()
    plan[::9, 12] = 4
    instance = replace(instance, named_days=((25, "Good Friday"), (28, "Easter Monday")))
    return with_plan(instance, plan, 0, 0), roster


def written(instance, roster):
    Path("a.html").write_bytes(format_handout(instance, roster))
    return "a.html"


@pytest.mark.slow
@pytest.mark.parametrize(("people", "days", "pages"), [(40, 31, 1), (40, 35, 1), (12, 57, 3)])
def test_a_block_prints_on_one_page_and_no_text_leaves_its_cell(open_page, people, days, pages):
    page = open_page(written(*month(people, days)))
    page.evaluate("document.querySelectorAll('section:not(.leaf)').forEach(s => s.remove())")
    for paper in ("A4", "Letter"):
        assert len(re.findall(rb"/Type /Page\b", page.pdf(format=paper, landscape=True))) == pages
    page.emulate_media(media="print")
    page.set_viewport_size({"width": 995, "height": 700})
    spilt = "cells => cells.filter(c => c.scrollWidth > c.clientWidth + 1).map(c => c.textContent)"
    assert page.locator(".grid td, .grid th").evaluate_all(spilt) == []


def test_absences_are_told_apart_and_sickness_is_not_named(open_page):
    page = open_page(written(replace(AWAY, named_days=((0, "Founding day"),)), AWAY_ROSTER))
    assert "sick" not in Path("a.html").read_text().lower()
    assert page.locator("h1").text_content() == "Ward 7"
    assert table(page, ".person") == [
        ["Nurse2", "Early", "Early*", "stu*", "", "", "\N{EN DASH}", "\N{EN DASH}"],
        ["Nurse1", "lve", "stu", "abs", "Early*", "", "Night", ""],
    ]
    assert "Nurse3" not in page.content()
    assert page.locator(".group").all_text_contents() == ["senior"]
    assert page.locator("#days h3").first.text_content() == "Mon 1 March Founding day"
    assert page.locator("#days article").nth(1).locator("p").all_text_contents() == [
        "Early 07:00\N{EN DASH}14:30: Nurse2",
        "Leave 15:00\N{EN DASH}17:00: Nurse2",
        "Study: Nurse1",
    ]


def test_names_stay_text_changes_are_marked_and_nothing_is_the_planners(open_page):
    page = open_page(written(replace(WEEK, named_days=((0, MARKUP),)), ROSTER))
    assert page.locator("h1").text_content() == MARKUP
    assert page.locator("img, b, script").count() == 0
    assert page.locator(".grid .changed").get_attribute("title").endswith("was off")
    assert page.locator("ins").all_text_contents() == ["Zoë"]
    assert not re.search("cost|wage|wish|asked|request|penalt|broken", page.content().lower())


@pytest.mark.parametrize("room", [2, 3.2, 6])
def test_codes_differ_however_alike_the_names_are(room):
    names = [
        "Late",
        "Lunch",
        "Long",
        "L",
        "lve",
        "La",
        "Late 1",
        "Late 1b",
        "???!",
        "#1",
        "夜勤夜勤",
    ]
    shifts = [{"name": name, "minutes": 60} for name in names]
    codes = shift_codes(instance_of({"days": 1, "shifts": shifts, "staff": [{"name": "A"}]}), room)
    assert len({*codes, "lve"}) == len(names) + 1


def test_the_command_marks_changes_and_replaces_no_input():
    pr.write("w.json", AWAY)
    pr.write("new.csv", AWAY, AWAY_ROWS)
    pr.write("old.csv", AWAY, {name: [None] * 7 for name in AWAY_ROWS})
    result = command("handout", "w.json", "new.csv", "--start", "old.csv")
    assert result.stdout == "The hand-out is in new-handout.html.\n"
    assert Path("new-handout.html").read_text().count("<ins>") == 4
    Path("old.csv").rename("old.html")
    given = "handout", "w.json", "new.csv", "--start", "old.html", "--output"
    for output in ("w.json", "new.csv", "old.html"):
        assert_refused(command(*given, output), "is an input")
    assert_refused(command(*given, "a.pdf"), "needs a .html file")


def test_python_writes_the_same_page():
    pr.write("a.html", AWAY, AWAY_ROWS, handout=True)
    assert Path("a.html").read_bytes() == format_handout(AWAY, AWAY_ROSTER)
    with pytest.raises(pr.InputError, match="needs a roster"):
        pr.write("b.html", AWAY, handout=True)
