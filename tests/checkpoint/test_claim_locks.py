"""The claim where locks outlive their holder (NFSv3) or bar other descriptors (SMB)."""

import errno
import socket
from pathlib import Path

import pytest

from parallel_roster.checkpoint import claim as claims
from parallel_roster.checkpoint.claim import claim, live_holder
from parallel_roster.problem.errors import InputError
from parallel_roster.system.locks import try_lock
from tests.commands import posix_only

CHECKPOINT, LOCK = Path("a.h5"), Path("a.h5.lock")


@pytest.fixture(autouse=True)
def short_waits(monkeypatch):
    monkeypatch.setattr(claims, "HEARTBEAT_SECONDS", 0.01)
    monkeypatch.setattr(claims, "LOCKED_SILENCE_SECONDS", 1.0)
    monkeypatch.setattr(claims, "DYING_SECONDS", 0.1)


def assert_in_use():
    assert live_holder(CHECKPOINT)
    with pytest.raises(InputError, match="in use by a running job"), claim(CHECKPOINT):
        pass


@posix_only  # Windows removes no file that is open
def test_the_lock_that_a_dead_host_left_is_broken():
    LOCK.write_text("process 1 on elsewhere\nheartbeat 9\n")
    with LOCK.open() as left:
        assert try_lock(left.fileno())
        assert live_holder(CHECKPOINT) is None
        with claim(CHECKPOINT):
            assert_in_use()


def test_the_lock_of_a_live_job_on_another_host_is_kept(monkeypatch):
    monkeypatch.setattr(claims, "_is_from_here", lambda _: False)
    with claim(CHECKPOINT):
        assert_in_use()


def test_the_lock_of_a_suspended_job_on_this_host_is_kept():
    LOCK.write_text(f"process 1 on {socket.gethostname()}\nheartbeat 9\n")
    with LOCK.open() as held:
        assert try_lock(held.fileno())
        assert_in_use()


def test_a_lock_that_bars_reading_still_admits_one_job_at_a_time(monkeypatch):
    def read_text(path, **_):
        with path.open() as file:
            if try_lock(file.fileno(), shared=True) is False:
                raise OSError(errno.EACCES, "Permission denied")
            return file.read()

    monkeypatch.setattr(Path, "read_text", read_text)
    LOCK.write_text("process 1 on elsewhere\nheartbeat 9\n")
    with claim(CHECKPOINT):
        assert_in_use()
    assert live_holder(CHECKPOINT) is None
