import errno
import json
import os
import shutil
from dataclasses import replace
from functools import cache
from pathlib import Path

import h5py
import pytest
from hypothesis import given, strategies

from parallel_roster.checkpoint import schema
from parallel_roster.checkpoint.file import Checkpoint, DamagedError, from_bytes, to_bytes
from parallel_roster.checkpoint.store import CheckpointStore
from parallel_roster.problem.errors import InputError
from parallel_roster.problem.scores import Score
from parallel_roster.solver.state.search_state import MOST_MILESTONES, Milestone, record
from parallel_roster.solver.state.settings import Settings
from parallel_roster.solver.state.stopping import Limits, Stop
from tests.builders import ward
from tests.solver.runs import solve

PATH = Path("runs/a.h5")


@cache
def after(sweeps):
    limits = Limits(sweeps=sweeps)
    return Checkpoint(ward(), solve(ward(), Settings(), limits), limits, ranks=1, stop=Stop.SWEEPS)


@pytest.fixture
def warnings():
    return []


@pytest.fixture
def store(warnings):
    """Two generations, after 1 and 2 sweeps."""
    PATH.parent.mkdir()
    store = CheckpointStore(PATH, warnings.append)
    assert store.save(after(1))
    assert store.save(after(2))
    return store


def test_nothing_is_lost_on_the_way():
    content = to_bytes(after(30))
    assert to_bytes(from_bytes(content, "a.h5")) == content


def test_plain_h5py_reads_it(store):
    with h5py.File(PATH) as file:
        assert file.attrs["format_version"] == 3
        assert json.loads(file["instance"][()])["days"] == 28
        assert (file["best"][()] == after(2).state.best.roster).all()
        assert file["history"]["cost"][-1] == file["best"].attrs["cost"]


@given(strategies.floats(0, 1, exclude_max=True), strategies.integers(0, 7))
def test_any_flipped_bit_or_cut_is_noticed(where, bit):
    content = bytearray(to_bytes(after(2)))
    at = int(where * len(content))
    content[at] ^= 1 << bit
    for damaged in (content, content[:at]):
        with pytest.raises(DamagedError):
            from_bytes(bytes(damaged), "a.h5")


def test_the_roster_is_scored_again():
    state = after(2).state
    wrong = replace(after(2), state=replace(state, best=state.best._replace(score=Score(0, 1))))
    with pytest.raises(DamagedError, match="does not score as stated"):
        from_bytes(to_bytes(wrong), "a.h5")


def test_a_roster_that_fails_the_validator_displaces_no_generation(store):
    state = after(3).state
    always_working = state.best._replace(roster=state.best.roster * 0)
    for best in (state.best._replace(score=Score(0, 1)), always_working):
        with pytest.raises(ValueError, match="fails the validator"):
            store.save(replace(after(3), state=replace(state, best=best)))
    assert store.load().state.sweeps == 2
    PATH.unlink()
    assert store.load().state.sweeps == 1


def test_damage_falls_back_on_the_generation_before_and_never_displaces_it(store, warnings):
    os.truncate(PATH, 5000)
    assert store.load().state.sweeps == 1
    assert "using the generation before" in warnings[0]
    store.save(after(3))
    PATH.unlink()
    assert store.load().state.sweeps == 1


def test_a_newer_format_is_refused_by_name_and_not_taken_for_damage(store, monkeypatch):
    with monkeypatch.context() as future:
        future.setattr(schema, "FORMAT_VERSION", 7)
        store.save(after(3))
    with pytest.raises(InputError, match="checkpoint format 7"):
        store.load()


def test_a_full_disk_warns_once_and_keeps_both_generations(store, warnings, monkeypatch):
    def disk_full(_):
        raise OSError(errno.ENOSPC, "No space left on device")

    with monkeypatch.context() as full:
        full.setattr(os, "fsync", disk_full)
        assert [store.save(after(3)), store.save(after(3))] == [False, False]
    assert warnings == [f"{PATH}: the checkpoint could not be written: No space left on device"]
    assert store.load().state.sweeps == 2
    assert sorted(path.name for path in PATH.parent.iterdir()) == ["a.h5", "a.h5.prev"]


def test_a_folder_that_has_gone_is_made_again(store):
    shutil.rmtree(PATH.parent)
    assert [store.save(after(3)), store.save(after(3))] == [False, True]


def test_the_milestones_are_bounded_and_keep_their_ends():
    milestones = []
    for sweep in range(5 * MOST_MILESTONES):
        record(milestones, Milestone(sweep, sweep, -sweep))
        assert len(milestones) <= MOST_MILESTONES
        assert (milestones[0].sweeps, milestones[-1].sweeps) == (0, sweep)
