"""The report, as Chromium shows it."""

import os
import re
import shutil
from pathlib import Path

import numpy as np
import pytest

from parallel_roster.formats.instances.reading import read_instance
from parallel_roster.reports.contracts import NO_LIMIT
from parallel_roster.reports.outputs import format_output
from tests.benchmark import benchmark_file, needs_benchmark
from tests.commands import command, facts
from tests.general import instance_of
from tests.reports.examples import FORMULA, MARKUP, ROSTER, WARD, WARD_ROSTER, WEEK
from tests.solver.start.test_start import start

BROWSERS = (os.environ.get("CHROMIUM", "chromium"), "chromium-browser", "google-chrome")


@pytest.fixture(scope="module")
def browser():
    if not (program := next(filter(None, map(shutil.which, BROWSERS)), None)):
        pytest.skip("no Chromium: install it, or name it in CHROMIUM")
    from playwright.sync_api import sync_playwright

    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=program)


@pytest.fixture
def open_page(browser):
    """Opens a file offline. The test fails if the page asks for more, or logs an error."""
    context, trouble = browser.new_context(offline=True), []

    def opened(path):
        page, address = context.new_page(), Path(path).resolve().as_uri()
        page.on("console", lambda message: trouble.append(message.text))
        page.on("request", lambda r: r.url.startswith((address, "data:")) or trouble.append(r.url))
        page.goto(address)
        return page

    yield opened
    context.close()
    assert trouble == []


def page_of(instance, roster):
    Path("a.html").write_bytes(format_output(Path("a.html"), instance, roster))
    return "a.html"


def table(page, rows):
    return page.locator(rows).evaluate_all(
        "rows => rows.map(row => [...row.cells].map(cell => cell.textContent))"
    )


def marked(page, style):
    """Each marked cell's row in its part of the grid, its day, and its note."""
    return page.locator(f".grid .{style}").evaluate_all(
        "cells => cells.map(c => [c.parentNode.sectionRowIndex, c.cellIndex - 1, c.title])"
    )


def test_everything_is_marked_on_its_cell_and_names_stay_text(open_page):
    page = open_page(page_of(WEEK, ROSTER))
    assert page.locator("h1").text_content() == MARKUP
    assert page.locator("img, b, script").count() == 0
    assert table(page, ".staff tr")[0] == [MARKUP, "E", "E", FORMULA, "E", "", "E", ""]
    assert page.locator("thead .weekend").all_text_contents() == ["Sa6", "Su7"]
    assert marked(page, "broken") == [
        [0, 3, f"E may not follow {FORMULA}"],
        [1, -1, "works 20 h, at least 25 h needed"],
    ]
    assert marked(page, "refused") == [
        [1, 1, "asked for the day off (cost 2)"],
        [1, 5, "asked for E (cost 3)"],
    ]
    assert marked(page, "changed") == [[1, 2, "was off"]]
    assert marked(page, "fixed") == [[0, 0, "pinned"]]
    assert marked(page, "short") == [[1, 0, "1 too few (cost 100)"]]
    assert marked(page, "spare") == [[2, 2, "1 too many (cost 7)"]]
    assert table(page, ".cover tr")[1][:4] == ["E", "1/2", "1/1", ""]


def test_the_figures(open_page):
    page = open_page(page_of(WEEK, ROSTER))
    costs = [row[1] for row in table(page, "#cost tr")]
    assert costs == ["100", "7", "3", "2", "112", "10"]
    _, first, second, *spreads = (
        [text for text in row if text] for row in table(page, "#staff tr")
    )
    assert [first[1], *first[3:]] == ["40", "1", NO_LIMIT, "100%", "1 of 1", "4", "1"]
    assert [second[1], *second[3:]] == ["20", "0", NO_LIMIT, "33%", "1 of 3", "0", "2"]
    assert spreads[-1] == ["spread", "20", "1", "67%", "4", "1"]


def test_each_mark_has_a_shape_of_its_own(open_page):
    page = open_page(page_of(WEEK, ROSTER))
    page.emulate_media(media="print")
    shapes = page.locator(".key i").evaluate_all(
        """marks => marks.map(mark => [
            mark.textContent, getComputedStyle(mark, "::after").content,
            getComputedStyle(mark).backgroundImage, getComputedStyle(mark).outlineStyle,
        ].join())"""
    )
    assert len(set(shapes)) == len(shapes) == 9


def test_a_run_of_the_ward_gets_its_plot_and_prints_on_few_pages(open_page):
    cost = facts("ward", "--sweeps", 200, "--output", "ward.html")["cost"]
    page = open_page("ward.html")
    assert f"Cost {cost:,}" in page.locator("#headline").text_content()
    assert page.locator("#search img").evaluate("image => image.naturalWidth") > 0
    assert len(re.findall(rb"/Type /Page\b", page.pdf(prefer_css_page_size=True))) <= 4

    result = command("report", "ward", "checkpoints/ward-guided-seed0.roster")
    assert "checkpoints/ward-guided-seed0.html" in result.stdout
    assert open_page("checkpoints/ward-guided-seed0.html").locator("#search img").count() == 1


@pytest.mark.slow
@needs_benchmark
def test_the_largest_instance_opens_whole_and_keeps_its_headings_in_view(open_page):
    instance = read_instance(benchmark_file(24))
    page = open_page(page_of(instance, start(instance)))
    assert page.evaluate("document.querySelectorAll('.staff td').length") == 150 * 364
    page.set_viewport_size({"width": 600, "height": 600})
    page.evaluate("window.scrollTo(300, 1500)")
    corner = page.evaluate("""() => {
        const edges = part => document.querySelector(part).getBoundingClientRect();
        return [edges(".grid thead th + th").top, edges(".staff th").left];
    }""")
    assert corner == [0, 0]


def test_stated_rules_are_shown_by_name_with_who_bears_them_and_when(open_page):
    page = open_page(page_of(WARD, WARD_ROSTER))
    assert page.locator("img, b, script").count() == 0
    costs = [row[:2] for row in table(page, "#cost tr")]
    assert costs == [
        ["too few", "50"],
        [MARKUP, "7"],
        ["hours", "4"],
        ["requests", "3"],
        ["cost", "64"],
    ]
    assert [mark[:2] for mark in marked(page, "charged")] == [[0, -1], [1, 2], [1, 3]]
    assert "Bob, 2027-03-03 to 2027-03-04: works 2 of Night" in page.inner_text("#rules")
    assert marked(page, "refused") == [[1, 0, "asked for the day off (cost 3)"]]
    assert "1 of 2 requests met" in page.inner_text("#headline")
    assert "2027-03-02 needs 1 of senior" in page.inner_text("#broken")


def test_cover_is_shown_by_line_and_hours_with_leave_and_no_false_limit(open_page):
    page = open_page(page_of(WARD, WARD_ROSTER))
    _, seniors, nights = table(page, ".cover tr")
    assert seniors[:3] == ["Early: senior (in charge)", "1/1+", "0/1+"]
    assert nights == ["Night", "", "", "", "1/1+", "0/1+", "", ""]
    assert marked(page, "broken") == [[1, 1, "1 too few; breaks a hard rule"]]
    ann, bob = ([text for text in row if text] for row in table(page, "#staff tr")[1:3])
    assert ann[:6] == ["Ann", "50", "5", f"40{NO_LIMIT}48", "1", NO_LIMIT]
    assert bob[:5] == ["Bob", "35", NO_LIMIT, "0", NO_LIMIT]
    assert ",000,000" not in page.content()
    head, nurse, night = page.locator(".key i").evaluate_all(
        "marks => marks.slice(0, 3).map(mark => getComputedStyle(mark).backgroundColor)"
    )
    assert head == nurse != night


def test_each_persons_work_stands_beside_their_share(open_page):
    ward = {
        "days": 7,
        "shifts": [{"name": "E", "minutes": 480}, {"name": "Z", "minutes": 600, "start": "22:00"}],
        "staff": [{"name": "Ann"}, {"name": "Bo"}],
        "leave": [{"kind": "sick", "staff": ["Bo"], "days": [0]}],
        "cover": [{"shifts": ["E"], "days": [1, 2, 3, 4], "min": 1}],
        "rules": [{"name": MARKUP, "kind": "fair", "count": "shifts", "shifts": ["E"], "cost": 1}],
    }
    roster = np.array([[-1, 0, 0, 0, -1, 1, -1], [-1, -1, -1, -1, 0, -1, -1]], np.int16)
    page = open_page(page_of(instance_of(ward), roster))
    titles, _, ann, bo = table(page, "#shares tr")
    assert titles == ["", "Hours worked", "Nights (Z)", "Weekends", MARKUP]
    assert " ".join(ann) == "Ann 34 21.0 +13.0 1 0.5 +0.5 1 0.5 +0.5 3 2.0 +1.0 +1"
    assert " ".join(bo) == "Bo 8 21.0 -13.0 0 0.5 -0.5 0 0.5 -0.5 1 2.0 -1.0 -1"
    assert marked(page, "away") == [[1, 0, "sick leave"]]
