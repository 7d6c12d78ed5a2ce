"""Times the planner's page in Chromium, and reads the server's peak memory. It needs Linux.

The wards are the template `ward`, with more people and days. Their roster is that of the template,
repeated, so it breaks and bends many rules at its seams, as a roster in the making does.
"""

import argparse
import json
import os
import random
import re
import shutil
import statistics
import subprocess
import sys
import tempfile
import time
from collections.abc import Iterator
from contextlib import contextmanager
from datetime import date, timedelta
from pathlib import Path

from openpyxl import load_workbook
from playwright.sync_api import Browser, Page, expect, sync_playwright

import parallel_roster as pr
from parallel_roster.formats.instances.workbook.templates import format_template

MONDAY = date(2024, 1, 1)
LAPTOP = {"width": 1280, "height": 720}
OPENINGS = 3
KEYS = {"a shift": "1230", "a pin": "p", "a wish": ["w0"], "leave": ["a2"]}
DOWNLOADS = ("handout", "spreadsheet", "report", "calendars", "export")

# Each gives milliseconds. A message that is posted from a frame arrives after its painting.
PAINTED = """() => new Promise((done) => requestAnimationFrame(() => {
  const channel = new MessageChannel();
  channel.port1.onmessage = () => done(performance.now());
  channel.port2.postMessage(0);
}))"""
WATCH_OPENING = f"""window.opened = new Promise((done) => new MutationObserver((_, observer) => {{
  if (document.querySelector("#staff .cell")) {{ observer.disconnect(); done(({PAINTED})()); }}
}}).observe(document, {{ childList: true, subtree: true }}))"""
WATCH_EDIT = f"""() => {{
  let pressed;
  addEventListener("keydown", (event) => {{ pressed = event.timeStamp; }}, {{ once: true }});
  window.shown = new Promise((done) => new MutationObserver(async (_, observer) => {{
    observer.disconnect();
    done(await ({PAINTED})() - pressed);
  }}).observe(document.getElementById("status"), {{ childList: true }}));
}}"""
SCROLL = """async () => {
  const [scroller, times] = [document.getElementById("scroller"), []];
  for (let frame = 0; frame < 240; frame++) {
    if (frame < 80) scroller.scrollTop += 36; else scroller.scrollLeft += 44;
    times.push(await new Promise(requestAnimationFrame));
  }
  return times.slice(1).map((time, n) => time - times[n]);
}"""


def write_ward(folder: Path, people: int, days: int) -> None:
    """Writes ward.xlsx and roster.csv."""
    (path := folder / "ward.xlsx").write_bytes(format_template("ward", MONDAY))
    rows = [*pr.solve(pr.read(path), sweeps=300).roster.values()]
    book = load_workbook(path)
    book["Period"]["B4"] = MONDAY + timedelta(days - 1)
    staff = [row for row in book["Staff"].iter_rows(min_row=4, values_only=True) if row[0]]
    for number in range(len(staff), people):
        name, *others = staff[number % len(staff)]
        for column, value in enumerate([f"{name}-{number // len(staff)}", *others], 1):
            book["Staff"].cell(4 + number, column, value)
    for cell in (cell for row in book["Cover"].iter_rows(min_row=4) for cell in row):
        if isinstance(cell.value, int):
            cell.value = round(cell.value * people / len(staff))
    book.save(path)
    ward = pr.read(path)
    names = enumerate(employee.name for employee in ward.employees)
    lines = ([name, *(rows[n % len(rows)][d % 28] or "" for d in range(days))] for n, name in names)
    heading = ["Name", *map(ward.day_name, range(days))]
    text = "\n".join(map(",".join, [heading, *lines]))
    (folder / "roster.csv").write_text(text, "utf-8")


@contextmanager
def opened(browser: Browser, folder: Path) -> Iterator[tuple[Page, int, dict[str, float]]]:
    """The page on a new server, that server's number, and the times that starting both took."""
    command = [sys.executable, "-m", "parallel_roster", "open", "ward.xlsx", "--no-browser"]
    with browser.new_context(viewport=LAPTOP) as context:
        (page := context.new_page()).add_init_script(WATCH_OPENING)
        page.set_default_timeout(120_000)
        began, pipes = time.monotonic(), {"stdout": subprocess.PIPE, "stderr": subprocess.DEVNULL}
        with subprocess.Popen(command, cwd=folder, text=True, **pipes) as server:
            try:
                address = server.stdout.readline().strip()
                times = {"the command, until its address": 1000 * (time.monotonic() - began)}
                page.goto(address, wait_until="commit")
                times["opening, on a new server"] = page.evaluate("opened")
                page.reload(wait_until="commit")
                times["opening again"] = page.evaluate("opened")
                yield page, server.pid, times
            finally:
                server.kill()


def edit_times(page: Page, keys: list[str], edits: int) -> list[float]:
    """From the last key of an edit to the frame that shows it stored and judged."""
    dice, times = random.Random(str(keys)), []
    for number in range(edits):
        page.click(f"#cell-{dice.randrange(18)}-{dice.randrange(24)}")
        *firsts, last = keys[number % len(keys)]
        for key in firsts:
            page.keyboard.press(key)
        page.evaluate(PAINTED)
        page.evaluate(WATCH_EDIT)
        page.keyboard.press(last)
        times.append(page.evaluate("shown"))
        expect(page.locator("#status")).to_contain_text("Saved")
    return times


def typical(times: list[float]) -> str:
    return f"{statistics.median(times):,.0f} ms, and at most {max(times):,.0f}"


def measure(browser: Browser, folder: Path, edits: int) -> Iterator[tuple[str, str]]:
    """Each figure with its name. Opening comes last, since marked leave makes it slower."""
    with opened(browser, folder) as (page, server, _):
        page.set_input_files("#load-file", folder / "roster.csv")
        page.wait_for_selector("#status:has-text('Saved')")
        page.click("#hand-out")
        page.click("#publish")
        page.wait_for_selector("#status:has-text('Published')")
        page.keyboard.press("Escape")
        yield "a frame while scrolling", typical(page.evaluate(SCROLL))
        page.evaluate("document.getElementById('scroller').scrollTo(0, 0)")
        for what, keys in KEYS.items():
            yield what, typical(edit_times(page, [*keys], edits))
        page.click("#hand-out")
        for kind in DOWNLOADS:
            with page.expect_download():
                page.click(f"[data-file={kind}]")
        yield "the server, after every download", f"{peak_megabytes(server)} MB"
    openings = []
    for _ in range(OPENINGS):
        with opened(browser, folder) as (_, _, times):
            openings.append(times)
    for what in times:
        yield what, typical([own[what] for own in openings])


def peak_megabytes(process: int) -> int:
    status = Path(f"/proc/{process}/status").read_text()
    return round(int(re.search(r"VmHWM:\s*(\d+)", status)[1]) / 1024)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("size", help="people and days, such as 50x31")
    parser.add_argument("--edits", type=int, default=20, help="of each kind")
    options = parser.parse_args()
    people, days = map(int, options.size.split("x"))
    program = shutil.which(os.environ.get("CHROMIUM", "chromium"))
    with tempfile.TemporaryDirectory() as folder, sync_playwright() as playwright:
        write_ward(Path(folder), people, days)
        browser = playwright.chromium.launch(executable_path=program)
        print(json.dumps(dict(measure(browser, Path(folder), options.edits)), indent=1))


if __name__ == "__main__":
    main()
