"""Limits and signals hold before the search and after it too."""

import math
import time

import pytest

import parallel_roster as pr
from parallel_roster.formats.instances.library import load_instance
from parallel_roster.job import launch, watch
from parallel_roster.parallel.communicator import on_every_rank
from parallel_roster.problem.errors import InputError, UnfinishedError
from parallel_roster.solver.state.stopping import Limits, Stop
from tests.commands import assert_refused, command, facts
from tests.problem.trimming.test_trim import ASKED_FOR, closed_days, worked
from tests.solver.runs import on_ranks


def test_each_limit_has_a_grace(monkeypatch):
    now, halted = [0.0], [False]
    monkeypatch.setattr(time, "monotonic", lambda: now[0])

    def overruns(deadline, limits, *moments):
        now[0] = 0
        one = watch.Watch(deadline, lambda: halted[0], print)
        one.follow(limits, lambda: now[0])
        return [one.overrun() for now[0] in moments]

    assert overruns(5, Limits(), 5.9, 6.1) == [None, Stop.WALL_LIMIT]
    assert overruns(math.inf, Limits(5), 6.4, 6.6) == [None, Stop.TIME_LIMIT]
    assert overruns(math.inf, Limits(1000), 1009, 1011) == [None, Stop.TIME_LIMIT]
    assert overruns(math.inf, Limits(sweeps=1), 1e9) == [None]
    halted[0] = True
    assert overruns(math.inf, Limits(), 7, 7.9, 8.1) == [None, None, Stop.SIGNAL]


@pytest.mark.parametrize("instance", ["ward", "medical"])
def test_with_no_roster_by_the_limit_it_says_so(instance, monkeypatch):
    monkeypatch.setattr(watch, "GRACE_SECONDS", 0)
    result = command(instance, "--time-limit", "0.000001s")
    assert_refused(result, "no first roster was found within the time limit", exit_code=4)
    with pytest.raises(UnfinishedError):
        pr.solve(load_instance(instance), time_limit=1e-6)


def test_trimming_gives_way_to_the_limit_and_export_finishes_it(monkeypatch, caplog):
    deliver, instance = launch._deliver, closed_days()

    def late(job, checkpoint, progress, clock):
        monkeypatch.setattr(clock, "overrun", lambda: Stop.TIME_LIMIT)
        return deliver(job, checkpoint, progress, clock)

    monkeypatch.setattr(launch, "_deliver", late)
    result = pr.solve(instance, sweeps=300, checkpoint="run.h5")
    assert len(worked(result.roster)) > len(ASKED_FOR)
    assert "no time to finish trimming" in caplog.text
    assert facts("status", "run.h5")["cost"] == 0
    assert command("export", "run.h5", "--output", "out.csv").returncode == 0
    assert worked(pr.read("out.csv", instance)) == ASKED_FOR


def test_an_error_on_one_rank_is_raised_on_all():
    def job(world):
        def task():
            if world.rank == 2:
                raise InputError("late")

        with pytest.raises(InputError) as raised:
            on_every_rank(world, task)
        return str(raised.value)

    assert on_ranks(3, job) == ["late"] * 3
