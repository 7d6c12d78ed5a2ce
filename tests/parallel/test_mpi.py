"""Every test here starts a real mpirun."""

import os
import signal
from pathlib import Path

import pytest

from parallel_roster.checkpoint.file import from_bytes
from tests.benchmark import benchmark_file, needs_benchmark, referee
from tests.commands import (
    ENDLESS,
    WINDOWS,
    assert_refused,
    command,
    descendants,
    facts,
    finish,
    started,
    wait_until,
)


def on_ranks(counts, *arguments):
    """The distinct outcomes of one command on several numbers of ranks."""
    outcomes = set()
    for ranks in counts:
        result = facts(*arguments, "--checkpoint", f"{ranks}.h5", ranks=ranks)
        assert result["ranks"] == ranks
        moves = tuple(tally["accepted"] for tally in result["mutators"].values())
        # An optimal solve ends with its leg, so its tallies would hang on the clock.
        assert result["stop_reason"] == "sweeps"
        outcomes.add((result["cost"], moves, Path(result["roster"]).read_bytes()))
    return outcomes


@pytest.mark.slow
@needs_benchmark
def test_the_roster_does_not_depend_on_the_ranks():
    options = ("--sweeps", 60, "--batch", 8, "--seed", 5)
    ((cost, _, _),) = on_ranks((1, 2, 3), benchmark_file(20), *options)
    assert referee(benchmark_file(20), "3.roster") == f"cost={cost} violations=0"


@pytest.mark.slow
def test_nor_does_it_where_ranks_build_the_start_and_the_bound_together():
    command(
        "generate",
        "large.txt",
        "--staff",
        40,
        "--days",
        84,
        "--shifts",
        30,
        "--lengths",
        "480,600,720",
    )
    assert len(on_ranks((1, 3), "large.txt", "--sweeps", 73)) == 1


@pytest.mark.slow
def test_nor_does_it_where_a_spare_rank_works_ahead_on_the_bound_and_the_run_is_resumed():
    options = (ENDLESS, "--batch", 1, "--teams", 1, "--checkpoint")
    outcomes = []
    for first, second in ((1, 1), (2, 1), (1, 2)):
        path = f"{first}{second}.h5"
        facts(*options, path, "--sweeps", 80, ranks=first)
        ascent = from_bytes(Path(path).read_bytes(), path).state.bound.ascent
        assert (ascent["sweeps"] > 100) == (first == 2)  # only the first stage was due
        result = facts(*options, path, "--sweeps", 400, ranks=second)
        outcomes.append((result["lower_bound"], Path(result["roster"]).read_bytes()))
    assert len(set(outcomes)) == 1


@pytest.mark.slow
@pytest.mark.parametrize("method", ["descent", "genetic"])
def test_nor_does_it_for_the_papers_methods(method):
    assert len(on_ranks((1, 2, 3), "ward", "--method", method, "--sweeps", 10)) == 1


@pytest.mark.slow
def test_nor_does_it_with_teams_that_share_ranks_or_leave_some_idle():
    assert len(on_ranks((1, 2, 7), "ward", "--sweeps", 100, "--batch", 2, "--teams", 3)) == 1


@pytest.mark.parametrize(
    ("arguments", "word"),
    [(["nothing.txt"], "no such file"), (["ward", "--sweeps", "x"], "--sweeps")],
)
def test_bad_input_is_reported_once(arguments, word):
    assert_refused(command(*arguments, ranks=3), word)


@pytest.mark.parametrize("rank", [0, 1])
def test_an_exception_on_any_rank_ends_the_job(rank):
    sabotage = (
        "from parallel_roster.cli.main import main\n"
        "from parallel_roster.parallel.launcher import launched_rank\n"
        "from parallel_roster.solver.driver import Search\n"
        f"if launched_rank() == {rank}: Search.advance = lambda self: 1 / 0\n"
        "main()"
    )
    result = command("ward", "--time-limit", "1h", ranks=2, program=("-c", sabotage))
    assert result.returncode not in (0, 75)
    assert "ZeroDivisionError" in result.stderr


def test_a_killed_rank_ends_the_job():
    with started(ENDLESS, "--time-limit", "1h", "--checkpoint", "a.h5", ranks=2) as job:
        wait_until(Path("a.h5").exists, job)
        os.kill(descendants(job.pid)[-1], signal.SIGKILL)
        assert finish(job).returncode != 0


def test_one_process_needs_no_mpi_library():
    assert facts("ward", "--sweeps", 1, env={"MPI4PY_LIBMPI": "/no/libmpi.so"})["ranks"] == 1


def test_several_processes_without_a_library_are_refused():
    result = command("ward", ranks=2, env={"MPI4PY_LIBMPI": "/no/libmpi.so"})
    assert_refused(result, "finds no MPI library")


@pytest.mark.parametrize("arguments", [["ward"], ["bound", "ward"], ["doctor"]])
def test_a_launcher_that_does_not_match_the_library_is_refused(arguments):
    # A foreign launcher leaves its variables, and MPI starts as a world of one.
    result = command(*arguments, env={"OMPI_COMM_WORLD_SIZE": "32"})
    assert_refused(result, "MPI4PY_LIBMPI")
    assert not Path("checkpoints").exists()


FAILING_CALL = """
import sys
from mpi4py import MPI
import parallel_roster as pr
from parallel_roster.parallel import mpi
from parallel_roster.solver.driver import Search

mpi.PARTING_SECONDS = float(sys.argv[1])
if str(MPI.COMM_WORLD.rank) in sys.argv[2:]:
    Search.advance = lambda self: 1 / 0
try:
    pr.solve(pr.read("ward"), time_limit=3600, comm=MPI.COMM_WORLD)
except ZeroDivisionError:
    print("caught")
"""


@pytest.mark.slow
@pytest.mark.parametrize("rank", [0, 1])
def test_a_call_that_fails_on_one_rank_ends_the_job(rank):
    result = command(0.2, rank, ranks=2, program=("-c", FAILING_CALL))
    assert result.returncode not in (0, 75)
    assert "ZeroDivisionError" in result.stderr
    assert f"Rank {rank} failed alone" in result.stderr


def test_a_call_that_fails_on_every_rank_raises():
    result = command(60, 0, 1, ranks=2, program=("-c", FAILING_CALL))
    assert (result.returncode, result.stdout.count("caught")) == (0, 2)


WITHOUT_PYTHON = """
import numpy as np
from mpi4py import MPI
from parallel_roster.formats.instances.library import load_instance
from parallel_roster.parallel.mpi import MpiCommunicator
from parallel_roster.parallel.profile import Profile
from parallel_roster.solver.encoding import encode
from tests.solver.encodings import engine_on
from tests.solver.guided.test_ownership import searched, timeless

ward, states = load_instance("ward"), []
idle = np.full((len(ward.employees), ward.days), -1, np.int16)
for crowded in (False, True):
    world = MpiCommunicator(MPI.COMM_WORLD, 2, True, crowded, Profile())
    assert bool(world.wire.allreduce) != crowded
    if not crowded:
        world.gather = None
    states.append(timeless(searched(engine_on(ward, encode(ward), idle, 5, world)[0], 100)))
print(states[0] == states[1])
"""


@pytest.mark.skipif(WINDOWS, reason="on Windows, Python sends every message")
def test_a_kernel_that_calls_mpi_itself_does_what_python_would():
    root = {"PYTHONPATH": str(Path(__file__).parents[2])}
    result = command(ranks=2, program=("-c", WITHOUT_PYTHON), env=root)
    assert result.stdout.count("True") == 2, result.stderr
