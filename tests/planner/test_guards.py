"""Nobody else gets in, and no request reaches outside the folder."""

import http.client
import json
import socket
from pathlib import Path
from urllib.parse import urlsplit

import pytest

from parallel_roster.planner.actions import ACTIONS
from parallel_roster.planner.folder import Folder
from parallel_roster.planner.server import LOOPBACK, MOST_REQUEST_BYTES, listening
from tests.commands import assert_refused, command, posix_only, started
from tests.planner import wards
from tests.planner.client import Tab, refusal
from tests.planner.screen import serving

JSON = {"Content-Type": "application/json"}


@pytest.fixture
def address(tab):
    with serving(wards.NAME) as address:
        yield urlsplit(address)


def ask(address, path, body=None, **headers):
    connection = http.client.HTTPConnection(address.netloc)
    try:
        connection.request("GET" if body is None else "POST", path, body, JSON | headers)
        response = connection.getresponse()
        return response.status, response.read(), response.headers
    finally:
        connection.close()


def test_it_listens_on_loopback_alone_with_a_new_token_each_time():
    (one, first), (other, second) = (listening(Folder(Path.cwd()), 0) for _ in range(2))
    assert one.socket.getsockname()[0] == "127.0.0.1"
    assert len(urlsplit(first).path) > 32
    assert urlsplit(first).path != urlsplit(second).path
    one.server_close()
    other.server_close()


def test_everything_needs_the_token(address):
    token = address.path.strip("/")
    for path in ("", "static/main.js", "books", "books/ward.xlsx", "books/ward.xlsx/files/export"):
        assert ask(address, f"/{token}/{path}")[0] == 200
        for start in ("/", f"/{token[:-1]}/", f"/{token}x/", f"/{token.swapcase()}/", "/%FF%00/"):
            status, content, _ = ask(address, start + path)
            assert status == 403
            assert token.encode() not in content


def test_another_host_or_origin_is_refused(address, tab):
    edit = json.dumps({"version": tab.state["version"], "words": "", "marks": [["pin", 0, 0, 1]]})
    path, port = f"{address.path}books/ward.xlsx/edit", address.port
    for headers in (
        {"Host": f"rebound.invalid:{port}"},
        {"Host": f"127.0.0.1.rebound.invalid:{port}"},
        {"Host": "127.0.0.1"},
        {"Origin": "http://other.invalid"},
        {"Origin": f"http://127.0.0.1:{port + 1}"},
        {"Origin": "null"},
    ):
        assert ask(address, address.path, **headers)[0] == 403
        assert ask(address, path, edit, **headers)[0] == 403
    assert ask(address, path, edit, **{"Content-Type": "text/plain"})[0] == 400  # as a form sends
    assert tab.look()["marks"] == []
    assert ask(address, path, edit, Origin=f"http://{address.netloc}")[0] == 200


def test_the_page_may_load_nothing_else_and_tells_nobody_its_address(address):
    headers = ask(address, address.path)[2]
    assert "default-src 'self'; frame-ancestors 'none'" in headers["Content-Security-Policy"]
    assert headers["Referrer-Policy"] == "same-origin"
    assert ask(address, f"{address.path}static/main.js")[2].get_content_type() == "text/javascript"


def test_what_is_sent_is_limited(address, tab):
    path = f"{address.path}books/ward.xlsx/edit"
    status, content, _ = ask(address, path, b"", **{"Content-Length": str(MOST_REQUEST_BYTES + 1)})
    assert (status, b"8 MB" in content) == (413, True)
    edit = json.dumps({"version": tab.state["version"], "words": "", "marks": [["pin", 0, 0, 1]]})
    chunks = f"{len(edit):x}\r\n{edit}\r\n0\r\n\r\n"  # which could go on for ever
    assert ask(address, path, chunks, **{"Transfer-Encoding": "chunked"})[0] == 411
    assert ask(address, path, b"[" * 100_000)[0] == 400
    assert tab.look()["marks"] == []


@pytest.mark.parametrize("action", sorted({*ACTIONS} - {"stop", "open_workbook"}))
def test_a_request_of_the_wrong_form_changes_nothing(tab, action):
    before, keys = tab.look(), ("marks", "day", "person", "back", "is_accepted", "name", "seconds")
    assert "version" in refusal(tab.send(action, version=None))
    assert "not done" in refusal(tab.send(action, version="old"), 409)
    for value in (None, -2, 1e99, "../x", [["shift", 0, 7, 0]], [["shift", 0, 0, 2]], [[{}] * 4]):
        if action not in ("publish", "forget"):  # which take nothing
            assert refusal(tab.send(action, **dict.fromkeys(keys, value)))
    assert tab.look() == before


@pytest.fixture
def inside(monkeypatch):
    """A tab on a folder that has a workbook beside it."""
    wards.save(name="outside.xlsx")
    Path("inside").mkdir()
    monkeypatch.chdir("inside")
    wards.save()
    return Tab()


def test_no_path_leads_out_of_the_folder(inside):
    outside = Path("../outside.xlsx").resolve()
    for name in ("..%2Foutside.xlsx", "..%5Coutside.xlsx", "../outside.xlsx", "..", outside):
        assert inside.http.get(f"/token/books/{name}").status_code in (400, 404, 405)
    for name in ("..%2Fserver.py", "..%2F..%2Freports%2Ftemplates%2Freport.css", "..%5Cstore.py"):
        assert inside.http.get(f"/token/static/{name}").status_code == 404
    for name in ("../new", "..\\new", "/new", "C:new", ".new", "nul", "", "\ud800", "é" * 150):
        assert refusal(inside.send("go_on", name=name))
        assert refusal(inside.http.post("/token/books", json={"name": name, "workplace": "ward"}))
    assert sorted(path.name for path in Path("..").rglob("*")) == [
        "inside",
        *sorted([outside.name, wards.NAME]),
    ]


@posix_only
def test_no_link_is_followed(inside):
    Path("link.xlsx").symlink_to("../outside.xlsx")
    assert inside.http.get("/token/books").json["books"] == [wards.NAME]
    assert "no such workbook" in refusal(inside.http.get("/token/books/link.xlsx"))
    Path("new.xlsx").symlink_to("../made.xlsx")
    assert "exists already" in refusal(inside.send("go_on", name="new"))
    for ending in ("", "-journal"):
        (link := Path(f"ward.planner.sqlite{ending}")).symlink_to("../made")
        assert "is a link" in refusal(inside.send("publish"))
        link.unlink()
    Path("link.xlsx").replace(wards.NAME)  # after it has been opened
    assert "no such workbook" in refusal(inside.http.get(inside.address))
    assert sorted(path.name for path in Path("..").iterdir()) == ["inside", "outside.xlsx"]


def test_the_command_refuses_what_it_cannot_open():
    Path("ward.json").touch()
    assert_refused(command("open", "missing.xlsx"), "missing.xlsx: no such file")
    assert_refused(command("open", "ward.json"), "needs an .xlsx workbook")
    with socket.create_server((LOOPBACK, 0)) as taken:
        assert_refused(command("open", "--port", taken.getsockname()[1]), "another --port")


@pytest.mark.slow
def test_the_command_opens_the_browser_and_needs_no_mpi(tab):
    Path("opener.py").write_text(
        "import sys, webbrowser\n"
        "sys.modules['mpi4py'] = sys.modules['numba'] = None\n"
        "webbrowser.open = lambda address: print('opened', address, flush=True)\n"
        "from parallel_roster.cli.main import main\n"
        "main()\n",
        "utf-8",
    )
    with started("open", wards.NAME, program=("opener.py",)) as server:
        printed = server.stdout.readline().strip()
        assert server.stdout.readline().split() == ["opened", printed]
        address = urlsplit(printed)
        assert json.loads(ask(address, f"{address.path}books")[1])["opened"] == wards.NAME
        assert ask(address, f"{address.path}books/ward.xlsx/files/report")[0] == 200
