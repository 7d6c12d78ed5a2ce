"""Runs a job on more ranks than there are cores, and times it as if each had a core of its own.

Each rank is a thread that runs the real program, and only one runs at a time. A rank's clock counts
its own processor time. A collective call moves it on to when the last rank arrived, plus the time
of the message. So limits and reported seconds are simulated, and the rosters are real.
"""

import math
import pickle
import threading
from collections.abc import Callable, Sequence
from functools import reduce
from itertools import pairwise
from typing import Any, NamedTuple, TypeVar

import numpy as np
from numpy.typing import NDArray

from parallel_roster.parallel.communicator import Communicator
from parallel_roster.parallel.profile import Profile
from parallel_roster.parallel.wire import NO_WIRE
from parallel_roster.system.clock import own_seconds

Value = TypeVar("Value")


class Interconnect(NamedTuple):
    """The network that a simulation assumes between ranks."""

    latency: float  # microseconds
    bandwidth: float  # gigabytes a second

    def seconds(self, ranks: int, size: int, is_gathered: bool) -> float:
        """Along a tree. Each level carries all the bytes, unless they are gathered on the way."""
        levels = math.ceil(math.log2(ranks))
        carried = size * (min(levels, 1) if is_gathered else levels)
        return levels * self.latency / 1e6 + carried / (self.bandwidth * 1e9)


def simulate(
    ranks: int, network: Interconnect, job: Callable[[Communicator], Value]
) -> list[Value]:
    """What `job` returns on each rank. If it raises on any, the first such error is raised here."""
    machine = _Machine(network)
    world, results = _Group(machine, ranks), {}

    def run(rank: int) -> None:
        with machine.turn:
            try:
                clock = _Clock()
                results[rank] = job(Simulated(world, rank, clock, Profile(clock.now)))
            except BaseException as error:  # it is raised again below
                machine.fail(error)

    threads = [threading.Thread(target=run, args=[rank], daemon=True) for rank in range(ranks)]
    for thread in threads:
        thread.start()
    for thread in threads:
        while thread.is_alive():
            thread.join(0.1)  # only this thread runs the handlers of signals
    if machine.errors:
        raise machine.errors[0]
    return [results[rank] for rank in range(ranks)]


class _Clock:
    def __init__(self) -> None:
        self.set(0.0)

    def now(self) -> float:
        return self._offset + own_seconds()

    def set(self, seconds: float) -> None:
        self._offset = seconds - own_seconds()


class _Machine:
    def __init__(self, network: Interconnect) -> None:
        self.network, self.turn = network, threading.Lock()  # a rank holds it while it runs
        self.groups: list[_Group] = []
        self.errors: list[BaseException] = []

    def fail(self, error: BaseException) -> None:
        self.errors.append(error)
        for group in self.groups:
            group.ended.notify_all()


class _Meeting(NamedTuple):
    """A collective call that has ended."""

    arrivals: list[float]
    result: Any
    size: int  # bytes


class _Group:
    """Where the ranks of one communicator meet."""

    def __init__(self, machine: _Machine, size: int) -> None:
        self.machine, self.size, self.ended = machine, size, threading.Condition(machine.turn)
        self._arrived: dict[int, tuple[float, Any]] = {}
        self._outcome: list[_Meeting] = []
        machine.groups.append(self)

    def meet(
        self, rank: int, now: float, part: Any, join: Callable[[list[Any]], tuple[Any, int]]
    ) -> _Meeting:
        """The last rank to arrive joins everyone's parts, into a result and its size."""
        self._arrived[rank], outcome = (now, part), self._outcome
        if len(self._arrived) == self.size:
            arrivals, parts = zip(*map(self._arrived.get, range(self.size)), strict=True)
            self._arrived, self._outcome = {}, []
            outcome.append(_Meeting([*arrivals], *join([*parts])))
            self.ended.notify_all()
        self.ended.wait_for(lambda: outcome or self.machine.errors)
        if not outcome:
            raise RuntimeError("another rank has failed")
        return outcome[0]


class Simulated:
    """The communicator of one simulated rank."""

    wire = NO_WIRE

    def __init__(self, group: _Group, rank: int, clock: _Clock, profile: Profile) -> None:
        self._group, self._clock, self.profile = group, clock, profile
        self.rank, self.size, self.cores = rank, group.size, group.size
        self.first_on_host = rank == 0

    def broadcast(self, buffer: NDArray[Any], root: int = 0) -> None:
        self._overwrite(buffer, buffer, lambda parts: parts[root].copy(), root=root)

    def gather_everywhere(self, buffer: NDArray[Any], edges: Sequence[int]) -> None:
        own = buffer[slice(*[*pairwise(edges)][self.rank])]
        self._overwrite(buffer[edges[0] : edges[-1]], own, np.concatenate, is_gathered=True)

    def gather(self, own: NDArray[Any], everyones: NDArray[Any]) -> None:
        self._overwrite(everyones, own, np.concatenate, is_gathered=True)

    def add(self, buffer: NDArray[Any]) -> None:
        self._overwrite(buffer, buffer, lambda parts: reduce(np.add, parts))

    def maximum(self, buffer: NDArray[Any]) -> None:
        self._overwrite(buffer, buffer, lambda parts: reduce(np.maximum, parts))

    def barrier(self) -> None:
        self._call(None, lambda _: (None, 0))

    def share(self, value: Value, root: int = 0) -> Value:
        sent = pickle.dumps(value) if self.rank == root else b""
        shared: Value = pickle.loads(self._call(sent, lambda p: (p[root], len(p[root])), root))
        return shared

    def collect(self, value: Value) -> list[Value]:
        parts = self._call(pickle.dumps(value), lambda p: (p, sum(map(len, p))), is_gathered=True)
        return [pickle.loads(part) for part in parts] if self.rank == 0 else []

    def split(self, colour: int) -> "Simulated":
        def join(colours: list[int]) -> tuple[Any, int]:
            groups = {c: _Group(self._group.machine, colours.count(c)) for c in {*colours}}
            return (colours, groups), 0

        colours, groups = self._call(colour, join)
        return Simulated(
            groups[colour], colours[: self.rank].count(colour), self._clock, self.profile
        )

    def _overwrite(
        self,
        target: NDArray[Any],
        own: NDArray[Any],
        joined: Callable[[list[Any]], NDArray[Any]],
        root: int | None = None,
        is_gathered: bool = False,
    ) -> None:
        def join(parts: list[Any]) -> tuple[Any, int]:
            result = joined(parts)
            return result, result.nbytes

        target[...] = self._call(own, join, root, is_gathered)

    def _call(
        self,
        part: Any,
        join: Callable[[list[Any]], tuple[Any, int]],
        root: int | None = None,
        is_gathered: bool = False,
    ) -> Any:
        """Where all comes from a `root`, no rank waits for any other."""
        now, group = self._clock.now(), self._group
        call = group.meet(self.rank, now, part, join)
        sent = max(call.arrivals) if root is None else call.arrivals[root]
        self._clock.set(
            max(now, sent + group.machine.network.seconds(self.size, call.size, is_gathered))
        )
        return call.result
