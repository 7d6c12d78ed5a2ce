"""The page's requests, for `make fuzz`. Each line of an input is a path, a space and a body."""

import base64
import json
from functools import cache
from pathlib import Path
from unittest.mock import patch
from urllib.parse import quote

from parallel_roster.planner.planning import Planning
from tests.planner import wards
from tests.planner.client import Tab

STORE = Path("ward.planner.sqlite")
MOST_REQUESTS = 4


def request(action, **details):
    return f"books/ward.xlsx/{action} {json.dumps({'version': '@', 'words': 'w', **details})}\n"


BREACH = {"rule": "Least hours of rest", "person": 3, "day": 3, "last": 4}
ROSTER = base64.b64encode(b"Name,2024-03-04,2024-03-05\nNurse1,Early,off\n").decode()
SAMPLES = [
    sample.encode()
    for sample in (
        request("edit", marks=[["shift", 3, 4, 0], ["pin", 0, 0, True]])
        + request("accept", is_accepted=True, **BREACH)
        + request("accept", is_accepted=False, **BREACH),
        request("edit", marks=[["leave", 2, 3, 0], ["wish", 1, 6, -1], ["wish", 0, 0, None]])
        + request("takers", person=2, day=3),
        request("retrace", back=True) + request("retrace", back=False) + request("forget"),
        request("open_from", day=3) + request("takers", shift=1, day=4),
        request("plan", seconds=5, is_mending=True) + request("stop"),
        request("publish") + request("settle", is_accepted=True),
        request("load", name="a.csv", content=ROSTER),
        request("go_on", name="next") + request("open_workbook"),
        'books {"name": "new", "workplace": "none"}\nbooks\nstatic/main.js\n',
        "books/ward.xlsx?tag=a&frame=b\nbooks/ward.xlsx/files/export\n",
    )
]


@cache
def prepared():
    wards.save()
    tab = Tab().fill()
    tab.http.application.testing = True  # so that a fault is raised
    return tab, STORE.read_bytes()


def send(content):
    """Starts from the same roster each time. `@` in quotes stands for its current version."""
    tab, stored = prepared()
    if STORE.read_bytes() != stored:
        STORE.write_bytes(stored)
        tab.look()
    with patch.object(Planning, "start"), patch("click.launch", return_value=0):
        for line in content.splitlines()[:MOST_REQUESTS]:
            path, _, body = line.partition(b" ")
            body = body.replace(b'"@"', json.dumps(tab.state["version"]).encode())
            options = {"method": "POST", "data": body, "content_type": "application/json"}
            address = f"/token/{quote(path, safe='/?&=')}"
            with tab.http.open(address, **(options if body else {})) as response:
                assert response.status_code < 500
            if response.status_code == 200:
                assert tab.look()["mistakes"] == []
    for path in Path().iterdir():
        if path.name not in (wards.NAME, STORE.name):
            path.unlink()
