import shutil
import threading
from functools import partial
from http.server import HTTPServer, SimpleHTTPRequestHandler
from pathlib import Path

import pytest

from parallel_roster.formats.instances.library import download_folder, load_instance
from parallel_roster.formats.instances.nottingham import recognise
from parallel_roster.problem.errors import InputError
from tests.benchmark import NOTTINGHAM, benchmark_file, needs_benchmark
from tests.commands import SOME_RANKS, command

WARD = Path(__file__).parents[3] / "instances" / "ward.txt"


@pytest.fixture(autouse=True)
def own_cache(tmp_path, monkeypatch):
    monkeypatch.setenv("XDG_CACHE_HOME", str(tmp_path / "cache"))


@pytest.fixture
def site(tmp_path, monkeypatch):
    """A folder that a loopback server offers as the benchmark's site."""
    folder = tmp_path / "site"
    folder.mkdir()
    handler = partial(SimpleHTTPRequestHandler, directory=folder)
    with HTTPServer(("127.0.0.1", 0), handler) as server:
        threading.Thread(target=server.serve_forever, args=(0.01,), daemon=True).start()
        monkeypatch.setenv("PARALLEL_ROSTER_MIRROR", f"http://127.0.0.1:{server.server_port}")
        monkeypatch.setenv("no_proxy", "127.0.0.1")
        yield folder
        server.shutdown()


def test_names_are_looked_up_in_order_and_in_any_case(monkeypatch):
    monkeypatch.setenv("PARALLEL_ROSTER_INSTANCES", "mine")
    for minutes, folder in enumerate([download_folder(), Path("mine"), Path("instances")]):
        folder.mkdir(parents=True)
        (folder / "Instance24.TXT").write_text(WARD.read_text().replace("E,480,", f"E,{minutes},"))
        assert load_instance("INSTANCE24").shifts[0].minutes == minutes


def test_an_unknown_name_gets_the_nearest():
    with pytest.raises(InputError, match=r"did you mean ward\?"):
        load_instance("wrad")


@needs_benchmark
def test_a_missing_instance_is_downloaded_once(site):
    served = shutil.copyfile(benchmark_file(3), site / "Instance3.txt")
    assert recognise(load_instance("instance3")).number == 3
    served.unlink()
    assert recognise(load_instance("instance3")).number == 3


@pytest.mark.parametrize("page", [None, "<html>Sign in</html>", WARD.read_text()], ids=range(3))
def test_a_failed_download_keeps_nothing_and_says_what_to_do(site, page):
    if page:
        (site / "Instance3.txt").write_text(page)
    with pytest.raises(InputError, match=r"Fetch http://.*/Instance3\.txt .* put it in instances/"):
        load_instance("instance3")
    assert not list(download_folder().iterdir())


@needs_benchmark
def test_fetch_gets_all_24(site):
    for file in NOTTINGHAM.glob("Instance*.txt"):
        shutil.copy(file, site)
    assert command("fetch", ranks=SOME_RANKS).stderr.count("Fetched") == 24
    assert len(list(download_folder().iterdir())) == 24
