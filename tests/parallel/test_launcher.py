"""What a process makes of the variables that launchers and their shells leave it."""

import json
import os
import sys
from pathlib import Path

import pytest

from tests.commands import WINDOWS, assert_refused, command, facts, launcher, needs_mpi, posix_only

NO_LIBRARY = {"MPI4PY_LIBMPI": "/no/libmpi.so"}
STEP = {"SLURM_STEP_NUM_TASKS": "4", "SLURM_PROCID": "0", "SLURM_TASK_PID": "1"}
SHELL = STEP | {"SLURM_PTY_PORT": "1"}
SOLVER = (sys.executable, "-m", "parallel_roster")
ON_A_TERMINAL = """
import os, subprocess, sys
os.setsid()
_, terminal = os.openpty()
os.open(os.ttyname(terminal), os.O_RDWR)  # which makes it this session's
sys.exit(subprocess.call(sys.argv[1:]))
"""
OFF_THE_TERMINAL = "import os, sys; os.setsid(); os.execv(sys.argv[1], sys.argv[1:])"


@pytest.mark.parametrize("arguments", [["--help"], ["--version"], ["ward", "-h"], ["info", "ward"]])
def test_a_command_that_needs_no_mpi_does_not_start_it(arguments):
    result = command(*arguments, env=STEP | NO_LIBRARY)
    assert (result.returncode, result.stderr) == (0, "")
    assert result.stdout


def test_such_a_command_runs_and_fails_once_under_a_launcher():
    result = command("info", "ward", "--json", ranks=2, env=NO_LIBRARY)
    assert json.loads(result.stdout)
    assert "Rank 1 leaves this command to rank 0" in result.stderr
    assert_refused(command("info", "nothing.txt", ranks=2), "no such file")
    assert_refused(command("bench", ranks=2), "without mpirun")


@pytest.mark.slow
@posix_only
@pytest.mark.parametrize("pmi", [{}, {"PMIX_RANK": "0"}, {"PMI_RANK": "0", "PMI_SIZE": "4"}])
def test_a_solve_typed_into_sruns_shell_runs_alone_and_says_so(pmi):
    arguments = (*SOLVER, "ward", "--sweeps", 1, "--json")
    result = command(*arguments, program=("-c", ON_A_TERMINAL), env=SHELL | pmi | NO_LIBRARY)
    assert json.loads(result.stdout)["ranks"] == 1
    assert "mpirun -n 4" in result.stderr


@posix_only
def test_an_mpirun_typed_into_that_shell_has_all_its_ranks():
    arguments = (*launcher(), "-n", 2, *SOLVER, "doctor")
    assert facts(*arguments, program=("-c", ON_A_TERMINAL), env=SHELL)["ranks"] == 2


@posix_only
def test_a_task_of_a_second_srun_is_not_taken_for_that_shell():
    result = command(*SOLVER, "ward", program=("-c", OFF_THE_TERMINAL), env=SHELL)
    assert_refused(result, "started 4 processes", "PARALLEL_ROSTER_ALONE=1")


def test_any_process_can_be_told_to_run_alone():
    env = STEP | NO_LIBRARY | {"SLURM_PROCID": "3", "PARALLEL_ROSTER_ALONE": "1"}
    assert facts("ward", "--sweeps", 1, env=env)["ranks"] == 1
    assert facts("info", "ward", env=env)


@needs_mpi
@pytest.mark.parametrize(
    "env",
    [{"PALS_RANKID": "3"}, {"ALPS_APP_PE": "1"}, {"PALS_RANKID": "0", "PALS_LOCAL_SIZE": "2"}],
)
def test_a_mismatch_is_refused_where_the_launcher_tells_no_size(env):
    assert_refused(command("ward", env=env), "do not match")
    assert not os.listdir()


def test_a_missing_library_is_refused_with_what_to_install():
    cure = "Microsoft MPI" if WINDOWS else "cray-mpich-abi"
    assert_refused(command("ward", env=NO_LIBRARY | {"PALS_RANKID": "0"}), cure)
    assert not Path("checkpoints").exists()


def test_without_a_library_or_a_launcher_a_solve_runs_on_one_rank():
    assert facts("ward", "--sweeps", 1, env=NO_LIBRARY)["ranks"] == 1


def test_doctor_names_the_versions_that_a_repeatable_run_depends_on():
    assert {"numpy", "numba", "highspy"} <= facts("doctor")["versions"].keys()
