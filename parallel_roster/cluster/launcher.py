"""Finds out from the environment whether a launcher started this process, and joins its job."""

import os
import time

from parallel_roster.problem.errors import InputError
from parallel_roster.search.communicator import Communicator, Solo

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
_CURE = (
    "Use the launcher that came with that library, or name the launcher's own library in "
    "MPI4PY_LIBMPI. If the `mpich` package is installed, it hides the system's MPI: run "
    "`pip uninstall mpich`. With srun, add --mpi=pmi2 for MPICH or --mpi=pmix for Open MPI."
)


def launched_size() -> int | None:
    """The number of processes that the launcher started, where it tells."""
    return _first_number(_SIZE_VARIABLES)


def launched_rank() -> int:
    """This process's rank in the launcher's eyes, which holds even where MPI fails."""
    in_step = "SLURM_STEP_NUM_TASKS" in os.environ
    return _first_number(_RANK_VARIABLES + ("SLURM_PROCID",) * in_step) or 0


def join_world() -> Communicator:
    """All the ranks of this job. One process alone never loads MPI, and so needs none."""
    size = launched_size()
    if size == 1 or (size is None and _first_number(_RANK_VARIABLES) is None):
        return Solo()
    try:
        from parallel_roster.cluster import mpi
    except (ImportError, RuntimeError):  # mpi4py raises the second where it finds no library
        raise InputError(
            "a launcher started several processes, but mpi4py finds no MPI library. Load your "
            "site's MPI module, name its library in MPI4PY_LIBMPI, or run `pip install mpich`."
        ) from None
    library = mpi.library()
    # Some mismatches crash inside MPI_Init, so those that show beforehand are refused first.
    open_mpi_launcher = "OMPI_COMM_WORLD_SIZE" in os.environ
    if open_mpi_launcher and library.startswith("MPICH"):
        raise InputError(f"the launcher is Open MPI's, but the library is {library}. {_CURE}")
    world = mpi.start()
    if size is not None and world.size == 1:
        raise InputError(
            f"the launcher started {size} processes, but each is alone in the eyes of the MPI "
            f"library, {library}: the two do not match. {_CURE}"
        )
    return world


def scheduler_seconds_left() -> float | None:
    """The time until Slurm ends the job. Slurm tells from version 23.02."""
    end = _first_number(("SLURM_JOB_END_TIME",))
    # An end in the past is stale: the job has been given more time since it began.
    return end - time.time() if end is not None and end > time.time() else None


def _first_number(variables: tuple[str, ...]) -> int | None:
    values = (os.environ.get(variable, "") for variable in variables)
    return next((int(value) for value in values if value.isdecimal()), None)
