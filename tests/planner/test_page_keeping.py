"""Handing out, a workbook that changes, two tabs and hostile names, in Chromium."""

import zipfile

import pytest
from openpyxl import load_workbook

from tests.commands import facts
from tests.planner import wards
from tests.planner.client import Tab
from tests.planner.screen import expect
from tests.planner.wards import MON, NURSE1, NURSE2, NURSE3, SENIOR1, SUN, THU, TUE

slow = pytest.mark.slow


@slow
def test_a_version_is_published_and_handed_out_and_the_next_week_follows(screen):
    screen.click("Hand out…")
    screen.click("Publish this version")
    screen.says("#published", "Version 1 was published")
    screen.press("Escape")
    screen.drag((NURSE2, THU), (NURSE3, THU))
    screen.marks("changed", (NURSE2, THU), (NURSE3, THU))
    screen.says("#standing", "2 changes since publishing")
    screen.page.get_by_role("tab", name="Changes").click()
    screen.says("#sheet", "Since version 1", "Nurse3, Thu 7 Maroff → Night")

    screen.click("Hand out…")
    assert "Nurse3" in screen.download("Hand-out").read_text("utf-8")
    assert "was Night" in screen.download("Report").read_text("utf-8")
    assert facts("check", wards.NAME, screen.download("Spreadsheet"))["cost"] == wards.COST
    calendars = zipfile.ZipFile(screen.download("Calendars"))
    assert b"STATUS:CANCELLED" in calendars.read("ward-Nurse2.ics")
    assert "instance.json" in zipfile.ZipFile(screen.download("Export")).namelist()
    screen.click("Publish this version")
    screen.says("#published", "Version 2")
    screen.marks("changed")

    screen.page.get_by_label("New workbook").fill("ward")
    screen.click("Create and open")
    screen.says("#hand-out-error", "ward.xlsx exists already")
    screen.page.get_by_label("New workbook").fill("next week")
    screen.click("Create and open")
    screen.says("#period", "17 Mar 2024")
    screen.ready().cell(NURSE3, MON).click()
    screen.press("1")  # after her night on the Sunday before
    screen.says("#sheet", "Nurse3, Mon 11 Mar", "Least hours of rest")


@slow
def test_the_workbook_is_read_again_when_it_is_saved(screen):
    screen.cell(NURSE2, MON).click()
    screen.press("p")
    screen.marks("pinned", (NURSE2, MON))
    book = load_workbook(wards.NAME)
    book["Staff"]["C3"] = "lots"
    book.save(wards.NAME)
    screen.says("#notices", "sheet 'Staff', cell C3", "'lots'")
    expect(screen["#plan"]).to_be_disabled()
    screen.shows(NURSE2, "NNNN...")

    wards.save(wards.renamed(wards.sheets(), {"Nurse2": "Joiner"}))
    screen.says("#notices", "4 shifts, 1 pin: Nurse2 is no longer among the staff")
    screen.says("#status", "The workbook was read again")
    screen.shows(NURSE2, ".......")
    screen.shows(NURSE1, "EEEE...")
    wards.save()
    screen.shows(NURSE2, "NNNN...")
    screen.marks("pinned", (NURSE2, MON))
    expect(screen["#notices"]).to_be_empty()


def test_two_tabs_cannot_overwrite_each_other_unnoticed(screen, visit):
    other = visit(screen.page.url.partition("#")[0]).ready()
    # The second tab hears no news by itself, as when the browser has put it to sleep.
    is_asleep = [True]

    def poll(route):
        route.fulfill(json={"planning": {}}) if is_asleep else route.continue_()

    other.page.route("**/books/ward.xlsx?*", poll)
    other.page.on("request", lambda request: request.method == "POST" and is_asleep.clear())
    screen.press("0")
    screen.shows(SENIOR1, ".EE..EE")
    other.press("2")
    other.says("#notices", "changed elsewhere, so this was not done")
    other.shows(SENIOR1, ".EE..EE")
    other.press("2")
    screen.shows(SENIOR1, "NEE..EE")
    screen.says("#status", "changed in another tab")


@slow
def test_an_edit_is_shown_only_once_it_is_stored_and_outlives_its_tab(screen, visit):
    address = screen.page.url.partition("#")[0]
    screen.press("End", "0")
    screen.shows(SENIOR1, "EEE..E.")
    # Playwright's own routes take hold a moment late, and may let the next request through.
    screen.page.evaluate("""() => {
      const send = fetch;
      window.fetch = (url, options) =>
        String(url).endsWith("/edit") ? Promise.reject(new TypeError()) : send(url, options);
    }""")
    screen.press("2")
    screen.says("#status", "Not done")
    screen.shows(SENIOR1, "EEE..E.")
    screen.page.close()
    again = visit(address).ready()
    again.shows(SENIOR1, "EEE..E.")
    again.press("Control+z")
    again.shows(SENIOR1, "EEE..EE")
    expect(again.cell(SENIOR1, SUN)).to_have_attribute("aria-selected", "true")


def test_names_stay_text(open_screen):
    person, shift, group = "<img src=x onerror=alert(1)>", "<b>N</b>", "<i>senior"
    names = {"Nurse2": person, "Night": shift, "senior": group}
    wards.save(wards.renamed(wards.sheets(), names), file := "a&amp;b #1 %41 'ü'.xlsx")
    Tab(file).fill()
    screen = open_screen(None)
    screen.page.get_by_role("link", name=file).click()
    screen.ready().says("#title", file.removesuffix(".xlsx"))
    screen["#who"].select_option(label=person)
    screen.press("ArrowRight", "s")
    screen.says("#sheet", f"Who can take {person}'s {shift} on Tue 5 Mar?")
    screen.says("#status", person)
    screen.press("Escape", "Enter")
    screen.says("#menu", shift)
    expect(screen.cell(0, TUE)).to_have_text(shift)
    screen.says("#who", group)
    expect(screen["body img, body b, body i:not(.cell)"]).to_have_count(0)
