"""Planning and mending in Chromium, with real solves."""

import re

import pytest

from tests.commands import WINDOWS, descendants, finish, interrupt, started, wait_until
from tests.planner import wards
from tests.planner.client import Tab
from tests.planner.screen import expect
from tests.planner.wards import FRI, MON, NIGHT, NURSE1, NURSE2, SENIOR1, THU, TUE, WED

pytestmark = pytest.mark.slow

JARGON = r"(?i)feasib|\b(hard|soft|bound|optimal|penalty|frozen|instance|kernel|solver|sweep)s?\b"


def plan_at_length(screen):
    screen["#settings"].click()
    screen["#seconds"].select_option(label="10 minutes")
    screen.press("Escape")
    screen.click("Plan")


def test_an_example_is_made_and_planned_around_its_pins(open_screen):
    screen = open_screen(None)
    screen.says("#books", "There is no workbook here yet")
    screen.page.get_by_label("Shop").check()
    screen.click("Create")
    screen.ready().says("#standing", "Not planned yet")
    screen.press("ArrowRight", "2", "p", "ArrowRight", "p")
    screen.marks("pinned", (0, TUE), (0, WED))
    screen.tab_to("Plan", "Shift+Tab")
    screen.press("Enter")
    screen.says("#status", "Planned. The new roster is saved.")
    screen.ready().says("#standing", "All musts kept")
    assert Tab("My roster.xlsx").state["rows"][0][TUE : WED + 1] == [1, wards.OFF]
    assert not re.search(JARGON, screen["body"].text_content())
    screen.click("Undo")
    screen.says("#standing", "Not planned yet")
    screen["#back"].click()
    expect(screen["#books a"]).to_have_text(["My roster.xlsx"])


def test_the_roster_and_the_gap_improve_on_screen_until_stop(open_screen):
    wards.save(wards.large_sheets())
    screen = open_screen().ready()
    plan_at_length(screen)
    screen.says("#standing", "points")
    expect(screen["#standing"]).not_to_have_text(screen["#standing"].text_content())
    screen.says("#busy-words", "A better one could save at most")
    assert 0 < screen["#progress"].evaluate("bar => bar.value") < 1
    expect(screen["#stop"]).to_be_focused()
    screen.press("Enter")
    screen.says("#status", "Stopped. The new roster is saved.")
    screen.says("#standing", "All musts kept", f"{Tab().state['cost']:,} points")


def test_compiling_has_a_progress_bar_and_can_be_stopped(screen, monkeypatch, tmp_path):
    monkeypatch.setenv("NUMBA_CACHE_DIR", str(tmp_path / "empty cache"))
    screen.click("Plan")
    screen.says("#busy-words", "Getting ready")
    expect(screen["#progress"]).to_have_attribute("value", re.compile("."))
    screen.says("#busy-words", "Getting ready")
    screen.click("Stop")
    screen.says("#status", "Stopped. Nothing was changed.")
    assert Tab().state["rows"] == wards.ROWS


def test_musts_that_conflict_are_named(screen):
    screen.press("2", "p", "ArrowRight", "p")
    screen.marks("pinned", (SENIOR1, MON), (SENIOR1, TUE))
    screen.click("Plan")
    screen.says("#notices", "No roster could be planned", "'Senior1' cannot keep", "Rules!A2")
    screen.says("#notices", "the pinned 'Night' on Mon 4 Mar", "'Least hours of rest'")
    assert not re.search(JARGON, screen["#notices"].text_content())
    screen.shows(SENIOR1, "NEE..EE")


def test_mending_keeps_the_past_and_is_shown_before_it_is_used(tab, screen):
    screen.cell(NURSE2, THU).click()
    screen.press("s")
    screen.says("#sheet", "Who can take")
    screen["#settings"].click()
    screen["#first-open"].select_option(label="Thu 7 Mar")
    screen.press("Escape")
    expect(screen["#head .past"]).to_have_count(THU)
    screen.click("Mend")
    screen.says("#proposal", "2 changes", "1 must mended")
    screen.says("#sheet", "Nurse2, Thu 7 MarNight → off")
    screen.cell(NURSE1, FRI).click()
    screen.press("1")
    screen.says("#status", "First use the proposed roster")
    screen.click("Discard")
    screen.shows(NURSE2, "NNNN...")
    screen.click("Mend")
    expect(screen["#use"]).to_be_focused()
    screen.press("Enter")
    screen.says("#status", "Saved")
    rows = tab.look()["rows"]
    assert [row[:THU] for row in rows] == [row[:THU] for row in wards.ROWS]
    assert [row[THU] for row in rows].count(NIGHT) == 1
    assert tab.state["broken"] == 0
    screen.click("Mend")
    screen.says("#status", "Mending found nothing")


def test_a_plan_does_not_replace_a_published_roster_unseen(tab, open_screen):
    tab.edit(["shift", NURSE1, MON, wards.OFF])
    tab.act("publish")
    screen = open_screen().ready()
    screen.click("Plan")
    screen.says("#proposal", "Proposed", "points better")
    screen.click("Discard")
    screen.shows(NURSE1, ".EEE...")


def has_ended(process_number):
    try:
        with open(f"/proc/{process_number}/stat", "rb") as file:
            return file.read().rpartition(b")")[2].split()[0] == b"Z"
    except OSError:
        return True


def test_a_server_that_is_killed_in_a_solve_loses_nothing(visit):
    wards.save(wards.large_sheets())
    with started("open", wards.NAME, "--no-browser") as server:
        screen = visit(server.stdout.readline().strip()).ready()
        screen.press("2", "p")
        screen.marks("pinned", (SENIOR1, MON))
        plan_at_length(screen)
        screen.says("#standing", "All musts kept")
        workers = [] if WINDOWS else descendants(server.pid)
        assert workers or WINDOWS
        server.kill()  # and only the server: its solve must notice
        screen.says("#notices", "has stopped. All that you see is saved")
        expect(screen["#plan"]).to_be_disabled()
    with started("open", wards.NAME, "--no-browser") as server:
        wait_until(lambda: all(map(has_ended, workers)), server)
        screen = visit(server.stdout.readline().strip())
        screen.says("#proposal", "Planning was cut short")
        screen.click("Use it")
        screen.says("#status", "Saved")
        assert sum(cell != wards.OFF for row in Tab().state["rows"] for cell in row) > 91
        screen.marks("pinned", (SENIOR1, MON))
        screen.click("Undo")
        screen.says("#status", "Undone: planning")
        assert sum(cell != wards.OFF for row in Tab().state["rows"] for cell in row) == 1
        plan_at_length(screen)
        screen.says("#busy-words", "Planning…")
        interrupt(server)
        assert "Traceback" not in finish(server).stderr
