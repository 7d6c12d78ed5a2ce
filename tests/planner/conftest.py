from contextlib import ExitStack

import pytest

from tests.planner import wards
from tests.planner.client import Tab
from tests.planner.screen import Screen, serving
from tests.reports.test_page import browser  # noqa: F401


@pytest.fixture
def tab():
    """On the small ward, with its roster."""
    wards.save()
    return Tab().fill()


@pytest.fixture
def visit(browser):  # noqa: F811
    """Opens an address in Chromium. The test fails on a script's error, or a request elsewhere."""
    trouble = []
    with browser.new_context(viewport={"width": 1280, "height": 720}) as context:

        def opened(address):
            page = context.new_page()
            page.on("pageerror", lambda error: trouble.append(error.stack))
            page.on("console", lambda m: "Failed to load" in m.text or trouble.append(m.text))
            page.on("request", lambda r: r.url.startswith(address) or trouble.append(r.url))
            page.goto(address)
            return Screen(page)

        yield opened
    assert trouble == []


@pytest.fixture
def open_screen(visit):
    """Starts a server in this process, on the test's folder, and opens its page."""
    with ExitStack() as servers:
        yield lambda name=wards.NAME: visit(servers.enter_context(serving(name)))


@pytest.fixture
def screen(tab, open_screen):
    """The small ward and its roster, in Chromium."""
    return open_screen().ready()
