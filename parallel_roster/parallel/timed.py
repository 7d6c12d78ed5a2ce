"""A communicator that tells waiting from communicating, by a barrier before each message."""

from collections.abc import Callable, Sequence
from typing import Any, TypeVar

from numpy.typing import NDArray

from parallel_roster.parallel.communicator import Communicator
from parallel_roster.parallel.wire import NO_WIRE

Value = TypeVar("Value")


class Timed:
    """A communicator that charges the time of each call to the rank's profile."""

    wire = NO_WIRE

    def __init__(self, ranks: Communicator) -> None:
        self._ranks, self.profile = ranks, ranks.profile
        self.rank, self.size = ranks.rank, ranks.size
        self.cores, self.first_on_host = ranks.cores, ranks.first_on_host

    def broadcast(self, buffer: NDArray[Any], root: int = 0) -> None:
        self._time(self._ranks.broadcast, buffer, root)

    def gather_everywhere(self, buffer: NDArray[Any], edges: Sequence[int]) -> None:
        self._time(self._ranks.gather_everywhere, buffer, edges)

    def gather(self, own: NDArray[Any], everyones: NDArray[Any]) -> None:
        self._time(self._ranks.gather, own, everyones)

    def add(self, buffer: NDArray[Any]) -> None:
        self._time(self._ranks.add, buffer)

    def maximum(self, buffer: NDArray[Any]) -> None:
        self._time(self._ranks.maximum, buffer)

    def barrier(self) -> None:
        self._time(lambda: None)

    def share(self, value: Value, root: int = 0) -> Value:
        return self._time(lambda: self._ranks.share(value, root))

    def collect(self, value: Value) -> list[Value]:
        return self._time(self._ranks.collect, value)

    def split(self, colour: int) -> "Timed":
        return Timed(self._time(self._ranks.split, colour))

    def _time(self, call: Callable[..., Value], *arguments: object) -> Value:
        if self.size == 1:
            return call(*arguments)
        began = self.profile.now()
        self._ranks.barrier()
        began = self.profile.charge("waiting", began)
        result = call(*arguments)
        self.profile.charge("communicating", began)
        return result
