"""Follows the walk-through in Chromium, from its first command on."""

import os
import re
import zipfile
from contextlib import chdir

import pytest

from tests.commands import started
from tests.planner.client import Tab
from tests.planner.screen import expect
from tests.test_docs import ROOT, examples, run_script

PAGE = "docs/manual/walk-through.md"
SENIOR1, NURSE1, NURSE4 = 0, 7, 10


def plan(screen, button):
    screen["#settings"].click()
    screen["#seconds"].select_option(label="5 seconds")
    screen.press("Escape")
    screen.click(button)


@pytest.mark.slow
def test_every_step_is_done_on_the_page(visit, monkeypatch):
    make, enter, start = (line.split() for line in examples(PAGE, "sh")[0].splitlines())
    os.mkdir(make[1])
    monkeypatch.chdir(enter[1])
    with started(*start[1:], "--no-browser") as server:
        screen = visit(server.stdout.readline().strip())
        expect(screen.page.get_by_label("Ward")).to_be_checked()
        screen.click("Create")
        screen.ready().cell(NURSE4, 4).click()
        screen.click("Wish")
        screen.choose("Day off")
        screen.cell(SENIOR1, 0).click()
        screen.click("Early")
        screen.click("Pin")
        screen.marks("pinned", (SENIOR1, 0))
        plan(screen, "Plan")
        screen.says("#status", "Planned")
        screen.says("#standing", "All musts kept")

        screen.click("Hand out…")
        screen.click("Publish this version")
        assert len(zipfile.ZipFile(screen.download("Calendars")).namelist()) == 18
        screen.press("Escape")

        screen[f"[data-row='{NURSE1}'] .cell"].filter(has_text=re.compile("^[EL]$")).last.click()
        screen.click("Away")
        screen.choose("Sick")
        screen.says("#sheet", "Who can take Nurse1's")
        plan(screen, "Mend")
        screen.click("Use it")
        screen.says("#standing", "All musts kept", "since publishing")

        screen.click("Hand out…")
        screen.click("Publish this version")
        screen.says("#published", "Version 2")
        assert "changed" in screen.download("Hand-out").read_text("utf-8")
        screen.click("Create and open")
        screen.says("#standing", "Not planned yet")

        words = screen["body"].text_content() + "Make this change Sick Early"  # shown in between
        buttons = re.findall(r"\*\*(.+?)\*\*", (ROOT / PAGE).read_text("utf-8"))
        assert [button for button in buttons if button not in words] == []

    with chdir(Tab("My roster.xlsx").unpack("export")):
        assert "Every hard rule is kept." in run_script(examples("docs/manual/page.md", "sh")[1])
        assert os.path.exists("better.csv")
