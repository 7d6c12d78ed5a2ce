"""A process and its surroundings: its cores, its signals, its terminal, and how MPI is had."""

import os
import shlex
import signal
import sys
import time
from contextlib import suppress
from pathlib import Path

if sys.platform == "win32":
    STOP_SIGNALS = (signal.SIGINT, signal.SIGTERM, signal.SIGBREAK)
    MPI_LAUNCHER = "mpiexec"
    HOW_TO_GET_MPI = "Install Microsoft MPI, or name another library in MPI4PY_LIBMPI."
else:
    STOP_SIGNALS = (signal.SIGINT, signal.SIGTERM, signal.SIGUSR1)
    MPI_LAUNCHER = "mpirun"
    HOW_TO_GET_MPI = (
        "Load your site's MPI module (on a Cray, cray-mpich-abi), name its library in "
        "MPI4PY_LIBMPI, or run `pip install mpich`."
    )


def usable_cores() -> set[int]:
    """The numbers of the cores that this process may run on, or of all where nothing tells."""
    if hasattr(os, "sched_getaffinity"):
        return os.sched_getaffinity(0)
    return set(range(os.cpu_count() or 1))


def processor_name() -> str:
    """The processor's model on Linux, and at least its family elsewhere."""
    import platform

    with suppress(OSError, StopIteration):
        lines = Path("/proc/cpuinfo").read_text().splitlines()
        return next(line for line in lines if line.startswith("model name")).partition(": ")[2]
    return platform.processor() or platform.machine()


def allow_cores(process: int, cores: set[int]) -> None:
    """Lets a process run on these cores, where the system binds processes and permits it."""
    if hasattr(os, "sched_setaffinity"):
        with suppress(OSError):
            os.sched_setaffinity(process, cores)


def give_way() -> None:
    """Lets another process that is ready have this core."""
    if sys.platform == "win32":
        time.sleep(0)
    else:
        os.sched_yield()


def has_controlling_terminal() -> bool:
    """Whether the process belongs to a POSIX terminal, wherever its output goes."""
    if sys.platform != "win32":
        with suppress(OSError):
            os.close(os.open(os.ctermid(), os.O_RDONLY))
            return True
    return False


def split_command(command: str) -> list[str]:
    """The words of a command as this system's users write it. An open quote is a ValueError."""
    words = shlex.shlex(command, posix=True)
    words.whitespace_split, words.commenters = True, ""
    if sys.platform == "win32":  # where a backslash parts folders, and O'Brien is a name
        words.escape, words.quotes = "", '"'
    return list(words)
