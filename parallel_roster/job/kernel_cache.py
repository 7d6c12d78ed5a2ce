"""Has kernels compiled once, on several cores, and not by every rank at the same time."""

import json
import os
import socket
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable
from contextlib import ExitStack
from pathlib import Path

import numpy as np

from parallel_roster.parallel.communicator import Communicator
from parallel_roster.problem.errors import UnfinishedError
from parallel_roster.solver.warm_up import Needs, is_compiled, warm_up
from parallel_roster.system.jit.cache import build_folder, prune
from parallel_roster.system.locks import open_lock_file, try_lock
from parallel_roster.system.processes import allow_cores, usable_cores

MOST_WORKERS = 4  # more would only wait for the longest chain of callers and callees
NEWS_SECONDS = 5  # between lines of progress
_POLL_SECONDS = 0.05
_WORKER = f"{__package__}.kernel_worker"


def prepare_kernels(
    needs: Needs,
    world: Communicator,
    say: Callable[[str], None],
    halted: Callable[[], bool] = lambda: False,
) -> None:
    """Rank 0 compiles, then one rank on each host that cannot see its cache; the rest load.

    Raises UnfinishedError on all ranks if `halted()` while workers compile.
    """
    if _on_any_rank(world, not is_compiled(needs)):
        say("Compiling the kernels. This takes about half a minute, once; they are then cached.")
        cores = _cores_of_host(world)
        for my_turn in (world.rank == 0, world.first_on_host):
            is_stopped = my_turn and not _fill_cache(needs, cores, say, halted)
            if _on_any_rank(world, is_stopped):
                raise UnfinishedError("stopped while compiling; what is compiled so far is kept")
    warm_up(needs)


def _on_any_rank(world: Communicator, is_so: bool) -> bool:
    votes = np.array([is_so], np.int64)
    world.share(None)  # some ranks have long to wait, and should not spin meanwhile
    world.maximum(votes)
    return bool(votes[0])


def _cores_of_host(world: Communicator) -> set[int]:
    """Those of all its ranks, since a launcher may have bound each rank to one."""
    here = socket.gethostname()
    places = world.share(world.collect((here, usable_cores())))
    return {core for host, cores in places if host == here for core in cores}


def _fill_cache(
    needs: Needs, cores: set[int], say: Callable[[str], None], halted: Callable[[], bool]
) -> bool:
    """Returns False if it was halted."""
    folder = build_folder()
    if folder is None:
        warm_up(needs)
        return True
    # The jobs of an array start together, and one of them is enough.
    descriptor = open_lock_file(folder / "lock")
    try:
        while (has_lock := try_lock(descriptor)) is False:
            if halted():
                return False
            time.sleep(_POLL_SECONDS)
        if is_compiled(needs):
            return True
        count = min(len(cores), MOST_WORKERS) if has_lock else 1  # they take turns by locks
        try:
            is_done = _run_workers(needs, count, cores, folder, say, halted)
        except OSError:
            is_done = False
        if halted():
            return False
        if not is_done:
            say("Could not compile in other processes, so this one does. It takes twice as long.")
        warm_up(needs)  # which compiles whatever the workers failed to, and reports any error
        prune()
        return True
    finally:
        os.close(descriptor)


def _run_workers(
    needs: Needs,
    count: int,
    cores: set[int],
    folder: Path,
    say: Callable[[str], None],
    halted: Callable[[], bool],
) -> bool:
    """Returns whether a worker got to its end, which it does only when all is compiled."""
    with ExitStack() as stack:
        done = stack.enter_context(
            tempfile.TemporaryDirectory(dir=folder, ignore_cleanup_errors=True)
        )
        workers = []
        for _ in range(count):
            workers.append(worker := _start_worker(needs, done))
            stack.callback(worker.wait)
            stack.callback(worker.kill)
            allow_cores(worker.pid, cores)
        next_news = time.monotonic() + NEWS_SECONDS
        while any(worker.poll() is None for worker in workers) and not halted():
            time.sleep(_POLL_SECONDS)
            if time.monotonic() >= next_news:
                say(_progress(Path(done)))
                next_news = time.monotonic() + NEWS_SECONDS
        return any(worker.poll() == 0 for worker in workers)


def _progress(done: Path) -> str:
    if notes := [note.name for note in done.glob("*-of-*")]:
        return f"Compiled {len(notes)} of {notes[0].rpartition('-')[2]} kernels."
    return "Still compiling the first kernels."


def _start_worker(needs: Needs, done: str) -> "subprocess.Popen[bytes]":
    # It must import this very package, from wherever this process found it.
    environment = os.environ | {"PYTHONPATH": os.pathsep.join(map(os.path.abspath, sys.path))}
    command = [sys.executable, "-P", "-m", _WORKER, json.dumps(needs), done]
    nothing = subprocess.DEVNULL
    return subprocess.Popen(command, env=environment, stdin=nothing, stdout=nothing, stderr=nothing)
