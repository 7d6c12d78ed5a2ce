"""The communicator over MPI. Importing this module loads the library; `start` initialises it."""

import ctypes
import math
import os
import socket
import sys
import time
import traceback
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from itertools import pairwise
from typing import Any, TypeVar

import mpi4py
from numpy.typing import NDArray

from parallel_roster.parallel.profile import Profile
from parallel_roster.parallel.wire import NO_WIRE, Wire
from parallel_roster.problem.errors import EXIT_FAULT
from parallel_roster.system.libraries import address_of
from parallel_roster.system.processes import give_way, usable_cores

mpi4py.rc.initialize = False
mpi4py.rc.finalize = True
mpi4py.rc.thread_level = "funneled"

from mpi4py import MPI  # noqa: E402  (the settings above must come first)

Value = TypeVar("Value")

# A rank that waits gives up its core: at once a few times, then for a share of the time that it
# has waited so far, so that a short wait stays short and a long one costs nothing.
YIELDS = 20
NAP_SHARE = 0.1
LONGEST_NAP_SECONDS = 0.005
PARTING_SECONDS = 10.0  # that a rank with an error waits for the others to have one too


def library() -> str:
    """The MPI library's name and version."""
    first_line = MPI.Get_library_version().strip("\0").splitlines()[0]
    return " ".join(first_line.split(",")[0].replace("Version:", "").split())


def start() -> "MpiCommunicator":
    """Starts MPI if need be, and returns the communicator of all ranks."""
    if not MPI.Is_initialized():
        MPI.Init_thread(MPI.THREAD_FUNNELED)
    return _survey(MPI.COMM_WORLD)


@contextmanager
def borrowed(comm: MPI.Intracomm) -> Iterator["MpiCommunicator"]:
    """A copy of the caller's communicator. MPI has only so many, so all are freed again.

    An error that all ranks have is raised. If some have none, they are in a collective call that
    MPI cannot take back, so the error is printed and the job is aborted.
    """
    parting = comm.Dup()
    world = _survey(comm.Dup())
    try:
        yield world
    except BaseException as error:
        if not _wait(parting.Ibarrier(), PARTING_SECONDS):
            try:
                traceback.print_exception(error)
                print(f"Rank {comm.rank} failed alone, which ends the job.", file=sys.stderr)
                sys.stderr.flush()
            finally:
                abort(EXIT_FAULT)
        raise
    else:
        _wait(parting.Ibarrier())
    finally:
        world.free()
        parting.Free()


def _survey(world: MPI.Comm) -> "MpiCommunicator":
    _wait(world.Ibarrier())
    # A launcher may bind each rank to a core of its own, so a host's cores are the union.
    places = world.allgather((socket.gethostname(), usable_cores()))
    hosts: dict[str, list[set[int]]] = {}
    for host, usable in places:
        hosts.setdefault(host, []).append(usable)
    cores = sum(min(len(ranks), len(set().union(*ranks))) for ranks in hosts.values())
    first_on_host = [host for host, _ in places].index(socket.gethostname()) == world.rank
    return MpiCommunicator(world, cores, first_on_host, cores < world.size, Profile())


def abort(exit_code: int) -> None:
    """Ends every rank, which would otherwise wait for this one for ever."""
    time.sleep(0.2)  # the launcher drops what it has not passed on by the abort
    MPI.COMM_WORLD.Abort(exit_code)
    os._exit(exit_code)  # the call may return before the launcher has acted


class MpiCommunicator:
    """MPI's blocking calls spin, so on a crowded host the non-blocking ones are polled instead."""

    def __init__(
        self, comm: MPI.Comm, cores: int, first_on_host: bool, crowded: bool, profile: Profile
    ) -> None:
        self._comm, self._crowded, self.profile = comm, crowded, profile
        self.rank, self.size = comm.rank, comm.size
        self.cores, self.first_on_host = min(cores, comm.size), first_on_host
        self.wire = NO_WIRE if crowded else _wire_of(comm)
        self._parts: list[MpiCommunicator] = []

    def broadcast(self, buffer: NDArray[Any], root: int = 0) -> None:
        if self._crowded:
            _wait(self._comm.Ibcast(buffer, root))
        else:
            self._comm.Bcast(buffer, root)

    def gather_everywhere(self, buffer: NDArray[Any], edges: Sequence[int]) -> None:
        if self._crowded:
            _wait(self._comm.Iallgatherv(MPI.IN_PLACE, _in_parts(buffer, edges)))
        else:
            self._comm.Allgatherv(MPI.IN_PLACE, _in_parts(buffer, edges))

    def gather(self, own: NDArray[Any], everyones: NDArray[Any]) -> None:
        if self._crowded:
            _wait(self._comm.Iallgather(own, everyones))
        else:
            self._comm.Allgather(own, everyones)

    def add(self, buffer: NDArray[Any]) -> None:
        if self._crowded:
            _wait(self._comm.Iallreduce(MPI.IN_PLACE, buffer, MPI.SUM))
        else:
            self._comm.Allreduce(MPI.IN_PLACE, buffer, MPI.SUM)

    def maximum(self, buffer: NDArray[Any]) -> None:
        if self._crowded:
            _wait(self._comm.Iallreduce(MPI.IN_PLACE, buffer, MPI.MAX))
        else:
            self._comm.Allreduce(MPI.IN_PLACE, buffer, MPI.MAX)

    def barrier(self) -> None:
        if self._crowded:
            _wait(self._comm.Ibarrier())
        else:
            self._comm.Barrier()

    def share(self, value: Value, root: int = 0) -> Value:
        _wait(self._comm.Ibarrier())
        shared: Value = self._comm.bcast(value, root)
        return shared

    def collect(self, value: Value) -> list[Value]:
        _wait(self._comm.Ibarrier())
        # Rank 0's own is often the largest, and two copies of it would be felt in its memory.
        values = self._comm.gather(value if self.rank else None)
        return [value, *values[1:]] if values else []

    def split(self, colour: int) -> "MpiCommunicator":
        _wait(self._comm.Ibarrier())
        part = self._comm.Split(colour, self.rank)
        group = MpiCommunicator(part, self.cores, self.first_on_host, self._crowded, self.profile)
        self._parts.append(group)
        return group

    def free(self) -> None:
        """With all the groups that were split off."""
        for part in self._parts:
            part.free()
        self._comm.Free()


def _wire_of(comm: MPI.Comm) -> Wire:
    """It has the functions that mpi4py calls, which are those for large counts since MPI 4."""
    ending = "_c" if MPI.Get_version() >= (4, 0) else ""
    functions = [address_of(f"MPI_{name}{ending}", MPI) for name in ("Allreduce", "Allgather")]
    handles = comm.handle, int(MPI.IN_PLACE), MPI.SUM.handle, MPI.INT16_T.handle, MPI.INT32_T.handle
    words = (ctypes.c_int64(word).value for word in (*functions, *handles))
    return Wire(*words) if all(functions) else NO_WIRE


def _in_parts(buffer: NDArray[Any], edges: Sequence[int]) -> tuple[NDArray[Any], list[int]]:
    return buffer, [(end - start) * buffer.shape[1] for start, end in pairwise(edges)]


def _wait(request: MPI.Request, seconds: float = math.inf) -> bool:
    """Whether the request was completed in time."""
    for _ in range(YIELDS):
        if request.Test():
            return True
        give_way()
    began = time.monotonic()
    while not request.Test():
        if (waited := time.monotonic() - began) > seconds:
            return False
        time.sleep(min(waited * NAP_SHARE, LONGEST_NAP_SECONDS))
    return True
