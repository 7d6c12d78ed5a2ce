"""Finds out from the environment whether a launcher started this process, and joins its job."""

import os
import sys
import time

from parallel_roster.parallel.communicator import Communicator, Solo
from parallel_roster.problem.errors import InputError
from parallel_roster.system.processes import HOW_TO_GET_MPI, has_controlling_terminal

ALONE_VARIABLE = "PARALLEL_ROSTER_ALONE"

# In order of trust: an mpirun inside a Slurm job starts its helpers with srun.
_SIZE_VARIABLES = ("OMPI_COMM_WORLD_SIZE", "PMI_SIZE", "SLURM_STEP_NUM_TASKS")
_RANK_VARIABLES = (
    "OMPI_COMM_WORLD_RANK",
    "PMI_RANK",
    "PMIX_RANK",
    "PMI_ID",
    "PALS_RANKID",
    "ALPS_APP_PE",
)
# Set by an mpirun or mpiexec, and never by the srun that started the shell around it.
_MPIRUN_VARIABLES = ("OMPI_COMM_WORLD_SIZE", "MPI_LOCALNRANKS", "PALS_LOCAL_SIZE")
_CURE = (
    "Use the launcher that came with that library, or name the launcher's own library in "
    "MPI4PY_LIBMPI. If the `mpich` package is installed, it hides the system's MPI: run "
    "`pip uninstall mpich`. With srun, add --mpi=pmi2 for MPICH or --mpi=pmix for Open MPI. "
    f"To run one process by itself, as in a shell that srun started, set {ALONE_VARIABLE}=1."
)


def launched_size() -> int | None:
    """The number of processes that the launcher started at least, where it tells."""
    if _stands_alone():
        return 1
    size = _first_number(_SIZE_VARIABLES)
    on_this_host = _first_number(("PALS_LOCAL_SIZE",)) or 0  # all that Cray's mpiexec tells
    return max(size or 0, on_this_host) if on_this_host > 1 else size


def launched_rank() -> int:
    """This process's rank in the launcher's eyes, which holds even where MPI fails."""
    if _stands_alone():
        return 0
    in_step = "SLURM_STEP_NUM_TASKS" in os.environ
    return _first_number(_RANK_VARIABLES + ("SLURM_PROCID",) * in_step) or 0


def join_world() -> Communicator:
    """All the ranks of this job. One process alone never loads MPI, and so needs none."""
    size = launched_size()
    if _in_srun_shell() and (tasks := _first_number(_SIZE_VARIABLES) or 1) > 1:
        print(
            f"Running on one rank, in srun's shell. For all {tasks}, start it with "
            f"`srun --overlap -n {tasks}` or `SLURM_OVERLAP=1 mpirun -n {tasks}`.",
            file=sys.stderr,
        )
    if size == 1 or (size is None and _first_number(_RANK_VARIABLES) is None):
        return Solo()
    try:
        from parallel_roster.parallel import mpi
    except (ImportError, RuntimeError):  # mpi4py raises the second where it finds no library
        raise InputError(
            "a launcher started several processes, but mpi4py finds no MPI library. "
            f"{HOW_TO_GET_MPI} To run one process by itself, set {ALONE_VARIABLE}=1."
        ) from None
    library = mpi.library()
    # Some mismatches crash inside MPI_Init, so those that show beforehand are refused first.
    open_mpi_launcher = "OMPI_COMM_WORLD_SIZE" in os.environ
    if open_mpi_launcher and library.startswith("MPICH"):
        raise InputError(f"the launcher is Open MPI's, but the library is {library}. {_CURE}")
    world = mpi.start()
    if world.size == 1 and (size is not None or launched_rank() > 0):
        raise InputError(
            f"the launcher started {size or 'several'} processes, but each is alone in the eyes of "
            f"the MPI library, {library}: the two do not match. {_CURE}"
        )
    return world


def scheduler_seconds_left() -> float | None:
    """The time until Slurm ends the job. Slurm tells from version 23.02."""
    end = _first_number(("SLURM_JOB_END_TIME",))
    # An end in the past is stale: the job has been given more time since it began.
    return end - time.time() if end is not None and end > time.time() else None


def _stands_alone() -> bool:
    return os.environ.get(ALONE_VARIABLE, "") not in ("", "0") or _in_srun_shell()


def _in_srun_shell() -> bool:
    """Whether this was typed into `srun --pty`, and has only inherited a task's variables."""
    if "SLURM_PTY_PORT" not in os.environ or _first_number(("SLURM_TASK_PID",)) == os.getpid():
        return False
    if _first_number(_MPIRUN_VARIABLES) is not None:
        return False
    # The tasks of a second srun, started from that shell, inherit its port but not its terminal.
    return has_controlling_terminal()


def _first_number(variables: tuple[str, ...]) -> int | None:
    values = (os.environ.get(variable, "") for variable in variables)
    return next((int(value) for value in values if value.isdecimal()), None)
