"""What the commands that launch their own runs share."""

from contextlib import suppress

from parallel_roster.parallel.launcher import launched_rank, launched_size
from parallel_roster.problem.errors import InputError
from parallel_roster.system.processes import split_command


def require_one_process(name: str) -> None:
    """Refuses to go on under mpirun, since a study starts its own MPI jobs."""
    if (launched_size() or 1) > 1 or launched_rank() > 0:
        raise InputError(f"{name} launches its own runs: start it without mpirun, and give --ranks")


def command_words(command: str) -> list[str]:
    """Splits a command as a shell would. An empty or ill-quoted one is refused."""
    with suppress(ValueError):
        if words := split_command(command):
            return words
    raise InputError(f"{command!r} is not a command: it is empty, or a quote is not closed")
