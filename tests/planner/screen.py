"""The page in Chromium, as a planner reads and uses it. Every check waits for what it expects."""

import re
import threading
from contextlib import contextmanager
from pathlib import Path

from parallel_roster.planner.folder import Folder
from parallel_roster.planner.server import listening

PATIENCE = 180_000  # milliseconds; a first solve compiles, perhaps on a busy machine


@contextmanager
def serving(name):
    """Gives the page's address."""
    server, address = listening(Folder(Path.cwd(), name), 0)
    thread = threading.Thread(target=server.serve_forever, args=(0.01,))
    thread.start()
    try:
        yield address
    finally:
        server.shutdown()
        thread.join()


def expect(locator):
    from playwright.sync_api import expect

    expect.set_options(timeout=PATIENCE)
    return expect(locator)


class Screen:
    def __init__(self, page):
        self.page = page
        page.set_default_timeout(PATIENCE)

    def __getitem__(self, selector):
        return self.page.locator(selector)

    def ready(self):
        expect(self["#grid"]).to_be_focused()
        return self

    def cell(self, row, column):
        return self[f"#cell-{row}-{column}"]

    def click(self, words):
        self.page.get_by_role("button", name=words, exact=True).click()

    def choose(self, words):
        self.page.get_by_role("menuitem", name=words).click()

    def press(self, *keys):
        for key in keys:
            self.page.keyboard.press(key)

    def tab_to(self, words, key="Tab"):
        """With the keyboard alone."""
        for _ in range(60):
            if self.page.evaluate("document.activeElement.textContent").startswith(words):
                return
            self.press(key)
        raise AssertionError(f"{key} never reaches {words!r}")

    def drag(self, source, target):
        self.cell(*source).hover()
        self.page.mouse.down()
        self.cell(*target).hover()
        self.page.mouse.up()

    def says(self, selector, *texts):
        for text in texts:
            expect(self[selector]).to_contain_text(text)

    def shows(self, row, letters):
        """The row's shifts, by their initials, with a dot for anything else."""
        texts = [{"E": "Early", "N": "Night", ".": "(|Leave|Sick)"}[letter] for letter in letters]
        wanted = [re.compile(f"^{text}$") for text in texts]
        expect(self[f"[data-row='{row}'] .cell"]).to_have_text(wanted)

    def marks(self, mark, *places):
        """Just these cells have the mark."""
        marked = self[f"#staff .cell.{mark}"]
        expect(marked).to_have_count(len(places))
        for row, column in places:
            expect(marked.and_(self.cell(row, column))).to_have_count(1)

    def download(self, words):
        with self.page.expect_download() as waiting:
            self.click(words)
        waiting.value.save_as(path := Path("downloads", waiting.value.suggested_filename))
        return path
