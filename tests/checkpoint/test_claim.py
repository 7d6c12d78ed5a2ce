import errno
from pathlib import Path

import pytest

from parallel_roster.checkpoint import claim as claims
from parallel_roster.checkpoint.claim import claim, live_holder
from parallel_roster.problem.errors import InputError
from tests.commands import WINDOWS

CHECKPOINT = Path("a.h5")


@pytest.fixture(autouse=True, params=["locks", "no locks", "locks that other hosts do not see"])
def file_system(request, monkeypatch):
    monkeypatch.setattr(claims, "HEARTBEAT_SECONDS", 0.01)
    monkeypatch.setattr(claims, "SILENCE_SECONDS", 1.0)
    monkeypatch.setattr(claims, "DYING_SECONDS", 0.1)

    def unsupported(*_):
        raise OSError(errno.ENOSYS, "Function not implemented")

    system_call = "msvcrt.locking" if WINDOWS else "fcntl.flock"
    if request.param == "no locks":
        monkeypatch.setattr(system_call, unsupported)
    elif request.param != "locks":
        monkeypatch.setattr(system_call, lambda *_: None)
        hosts = iter(range(10**6))
        monkeypatch.setattr(claims.socket, "gethostname", lambda: f"node{next(hosts)}")


def test_a_live_job_keeps_others_out_until_it_ends():
    with claim(CHECKPOINT):
        assert live_holder(CHECKPOINT).startswith("process")
        with pytest.raises(InputError, match="in use by a running job"), claim(CHECKPOINT):
            pass
    assert live_holder(CHECKPOINT) is None
    assert not list(Path().iterdir())


def test_a_dead_job_on_another_host_blocks_nothing():
    Path("a.h5.lock").write_text("process 1 on elsewhere\nheartbeat 9\n")
    assert live_holder(CHECKPOINT) is None
    with claim(CHECKPOINT):
        assert "elsewhere" not in live_holder(CHECKPOINT)
