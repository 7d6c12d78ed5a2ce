"""Seeing and editing a roster, and mending it by hand, in Chromium."""

from pathlib import Path

import pytest

from tests.commands import command
from tests.planner import wards
from tests.planner.client import Tab
from tests.planner.screen import expect
from tests.planner.wards import (
    FRI,
    MON,
    NURSE1,
    NURSE2,
    NURSE3,
    NURSE4,
    SAT,
    SENIOR1,
    SENIOR2,
    SUN,
    THU,
    TUE,
    WED,
)

slow = pytest.mark.slow


def test_the_roster_is_seen_with_all_that_is_beside_it(screen):
    for row, letters in enumerate(wards.ROSTER.values()):
        screen.shows(row, letters)
    screen.says("#standing", "All musts kept", "2 points")
    screen.marks("away", (SENIOR2, MON), (SENIOR2, TUE))
    screen.marks("wish", (NURSE1, FRI), (NURSE4, SUN))
    screen.marks("refused", (NURSE4, SUN))
    expect(screen["#head .totals > div"]).to_have_text(["Hours", "Nights", "Weekends"])
    expect(screen[f"[data-row='{NURSE2}'] .totals > div"]).to_have_text(["40+8", "4/1.3", "0/0.5"])
    expect(screen["#foot .row"]).to_have_text(
        ["Early2222222", "Night1111111", "Early: senior1111111"]
    )
    screen.says("#sheet", "Wishes not met", "Nurse4, Sun 10 Mar", "asked for the day off")


def test_an_edit_is_judged_and_can_be_undone_and_redone(screen):
    screen.cell(NURSE2, FRI).click()
    screen.press("1")
    screen.says("#status", "Saved: Early for Nurse2, Fri 8 Mar", "Breaks a must", "hours of rest")
    screen.says("#standing", "1 must broken")
    screen.marks("broken", (NURSE2, THU), (NURSE2, FRI))
    expect(screen["#foot .spare"]).to_have_text(["3"])
    screen.press("Control+z")
    screen.says("#status", "Undone: Early for Nurse2", "All musts are kept")
    screen.shows(NURSE2, "NNNN...")
    screen.click("Redo")
    screen.shows(NURSE2, "NNNNE..")
    screen.click("Accept as an exception")
    screen.says("#standing", "All musts kept")
    screen.click("No longer accept")
    screen.says("#standing", "1 must broken")


@slow
def test_it_is_narrowed_to_a_group_a_person_or_a_day(screen):
    screen["#who"].select_option(label="senior")
    expect(screen["#staff .name"]).to_have_text(["Senior1", "Senior2"])
    screen.says("#sheet", "Every rule and wish is met here")
    screen["#who"].select_option(label="Nurse4")
    screen.shows(0, "....EEE")
    screen.cell(0, SUN).click()
    screen.press("0")  # which must reach Nurse4, though she is in the first row
    screen.says("#status", "a day off for Nurse4, Sun 10 Mar")
    screen.page.get_by_role("tab", name="Person").click()
    screen.says("#sheet", "Hours, with leave16", "Against the contract\N{MINUS SIGN}16")
    screen["#who"].select_option(label="Everyone")
    screen["#when"].select_option(label="Tue 5 Mar")
    expect(screen["#staff .cell"]).to_have_text(["Early", "Leave", "Early", "Night", "", ""])
    screen.says("#sheet", "Early2 / 2", "Senior1, Nurse1", "AwaySenior2")


@slow
def test_the_mouse_sets_swaps_selects_and_pins(screen):
    screen.cell(SENIOR2, SAT).click()
    screen.click("Night")
    screen.shows(SENIOR2, "...EEN.")
    screen.drag((SENIOR2, SAT), (NURSE1, SAT))
    screen.shows(NURSE1, "EEEE.N.")
    screen.shows(SENIOR2, "...EE..")
    screen.cell(NURSE3, FRI).click()
    screen.cell(NURSE3, SUN).click(modifiers=["Shift"])
    screen.drag((NURSE3, SAT), (NURSE4, SAT))  # the whole range goes along
    screen.shows(NURSE3, "....EEE")
    screen.shows(NURSE4, "....NNN")
    screen.cell(SENIOR1, MON).click()
    screen.cell(SENIOR2, TUE).click(modifiers=["Shift"])
    screen.click("Pin")
    screen.marks("pinned", (SENIOR1, MON), (SENIOR1, TUE), (SENIOR2, MON), (SENIOR2, TUE))
    screen.click("Pin")
    screen.marks("pinned")
    screen.cell(NURSE2, SUN).click(button="right")
    screen.choose("Early")
    screen.shows(NURSE2, "NNNN..E")
    screen.click("Swap")
    screen.cell(NURSE2, SAT).click()
    screen.shows(NURSE2, "NNNN.E.")


@slow
def test_the_keyboard_does_all_that_too_however_fast_it_is_typed(screen):
    screen.press("Shift+ArrowRight", "2", "p", "End", "x", "ArrowDown", "x")
    screen.shows(SENIOR1, "NNE..E.")
    screen.shows(SENIOR2, "...EE.E")
    screen.marks("pinned", (SENIOR1, MON), (SENIOR1, TUE))
    screen.press("Enter", "ArrowDown", "Enter")
    screen.shows(SENIOR2, "...EE.N")
    expect(screen["#grid"]).to_be_focused()
    expect(screen["#grid"]).to_have_attribute("aria-activedescendant", f"cell-{SENIOR2}-{SUN}")
    screen.press(*["Control+z"] * 4)
    screen.shows(SENIOR1, "EEE..EE")
    screen.marks("pinned")
    screen.tab_to("Rules")
    screen.press("ArrowRight")
    screen.says("#sheet", "on duty / wanted")
    screen.press("Escape")
    screen.tab_to("Hand out", "Shift+Tab")
    screen.press("Enter", "Enter")
    screen.says("#published", "Version 1")
    expect(screen["#hand-out-dialog :focus"]).to_have_count(1)


@slow
def test_leave_and_wishes_are_marked_on_the_grid(screen):
    screen.cell(NURSE1, WED).click()
    screen.press("Shift+ArrowRight")
    screen.click("Away")
    screen.choose("Annual leave")
    screen.shows(NURSE1, "EE.....")
    expect(screen.cell(NURSE1, THU)).to_have_text("Leave")
    screen.says(f"[data-row='{NURSE1}'] .totals", "28.8")  # two shifts, and two fifths of a week
    screen.says("#standing", "too few on 2 days")
    screen.press("a", "0")
    screen.marks("away", (SENIOR2, MON), (SENIOR2, TUE))
    screen.cell(NURSE2, MON).click()
    screen.click("Wish")
    screen.choose("Day off")
    screen.marks("refused", (NURSE2, MON), (NURSE4, SUN))
    screen.says("#status", "10 points worse")
    screen.press("w", "2")
    screen.says("#selected", "Asked for Night")
    screen.marks("refused", (NURSE4, SUN))


def test_a_sick_call_shows_who_can_and_each_change_before_it_is_made(screen):
    screen.cell(NURSE1, THU).click()
    screen.press("s")
    screen.says("#sheet", "Who can take Nurse1's Early on Thu 7 Mar?", "Why not the others")
    screen.says("#sheet", "Senior2: works Early already")
    expect(screen["#sheet"]).not_to_contain_text("that day in return")
    screen.tab_to("Nurse4 takes it, on a free day")
    screen.press("Enter")
    screen.marks("changed", (NURSE1, THU), (NURSE4, THU))
    assert Tab().state["rows"] == wards.ROWS
    screen.press("Tab", "Enter")
    screen.says("#standing", "All musts kept")
    screen.shows(NURSE4, "...EEEE")
    expect(screen.cell(NURSE1, THU)).to_have_text("Sick")


@slow
def test_a_gap_shows_who_can_fill_it(screen):
    screen.cell(NURSE4, FRI).click()
    screen.press("Delete")
    screen.says("#sheet", "Too few on duty", "1 on Early, at least 2 needed")
    screen.click("Who can fill it?")
    screen.says("#sheet", "Who can take Early on Fri 8 Mar?", "Nurse2: ", "hours of rest")
    screen.page.get_by_role("button", name="Nurse1 takes it").click()
    screen.click("Make this change")
    screen.shows(NURSE1, "EEEEE..")


@slow
def test_a_month_fits_a_small_laptop(open_screen):
    command("template", wards.NAME, "--for", "ward")
    screen = open_screen().ready()
    expect(screen["#staff .cell"]).to_have_count(18 * 28)
    hidden = "e => [e.scrollWidth - e.clientWidth, e.scrollHeight - e.clientHeight]"
    assert screen["#scroller"].evaluate(hidden) == screen["html"].evaluate(hidden) == [0, 0]


@slow
def test_of_a_large_roster_only_what_is_in_view_is_drawn(open_screen):
    wards.save(wards.large_sheets())
    screen = open_screen().ready()
    screen.press(*["PageDown"] * 5, "End", "2")
    screen.says("#status", "Night for Nurse58, Sun 2 Jun")
    expect(screen.cell(59, 90)).to_be_in_viewport()
    expect(screen.cell(59, 90)).to_have_text("N")
    day, cell = (
        screen["#head [data-column='90']"].bounding_box(),
        screen.cell(59, 90).bounding_box(),
    )
    assert day["x"] == cell["x"]
    expect(screen.cell(0, 0)).to_have_count(0)


@slow
def test_a_roster_is_loaded_from_a_file(screen):
    Path("bad.csv").write_text("Name,2024-03-04\nNobody,Early\n", "utf-8")
    screen["#load-file"].set_input_files("bad.csv")
    screen.says("#notices", "bad.csv")
    exported = Tab().unpack("export") / "roster.csv"
    screen.press("Control+a", "0")
    screen.says("#standing", "Not planned yet")
    screen["#load-file"].set_input_files(exported)
    screen.shows(NURSE2, "NNNN...")


@slow
def test_before_the_first_plan_only_what_the_set_shifts_break_is_shown(open_screen):
    wards.save()
    screen = open_screen().ready()
    screen.press("2")
    screen.says("#status", "Saved")
    screen.says("#sheet", "How to begin")
    expect(screen["#grid .broken, #grid .short"]).to_have_count(0)
    screen.press("ArrowRight", "1")
    screen.says("#status", "Breaks a must")
    screen.marks("broken", (SENIOR1, MON), (SENIOR1, TUE))
    screen.says("#standing", "Not planned yet")
