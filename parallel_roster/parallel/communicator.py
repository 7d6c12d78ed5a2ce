"""What the search needs of MPI, and a stand-in for one rank that needs no MPI."""

from collections.abc import Callable, Sequence
from typing import TYPE_CHECKING, Any, Protocol, TypeVar

from parallel_roster.parallel.profile import Profile
from parallel_roster.parallel.wire import NO_WIRE, Wire
from parallel_roster.problem.errors import RosterError

if TYPE_CHECKING:
    from numpy.typing import NDArray

Value = TypeVar("Value")


class Communicator(Protocol):
    """A group of ranks. Every rank of it makes each call, in the same order."""

    rank: int
    size: int
    cores: int  # how many of the ranks can run at the same time
    first_on_host: bool
    profile: Profile  # this rank's; the groups that are split off share it
    wire: Wire  # by which a kernel can `add` and `gather`, if it may

    def broadcast(self, buffer: "NDArray[Any]", root: int = 0) -> None:
        """Overwrites every rank's buffer with the root's."""

    def gather_everywhere(self, buffer: "NDArray[Any]", edges: Sequence[int]) -> None:
        """Copies each rank's own rows, from its edge to the next rank's, to every rank."""

    def gather(self, own: "NDArray[Any]", everyones: "NDArray[Any]") -> None:
        """Lays the ranks' buffers, which are of one size, end to end on every rank."""

    def add(self, buffer: "NDArray[Any]") -> None:
        """Overwrites each element with its sum over the ranks."""

    def maximum(self, buffer: "NDArray[Any]") -> None:
        """Overwrites each element with its largest value on any rank."""

    def barrier(self) -> None:
        """Waits for all ranks."""

    def share(self, value: Value, root: int = 0) -> Value:
        """The root's value, pickled. The others may have long to wait, so they sleep."""

    def collect(self, value: Value) -> list[Value]:
        """Every rank's value, pickled, on rank 0; an empty list on the others."""

    def split(self, colour: int) -> "Communicator":
        """The ranks that gave the same colour."""


class Solo:
    """The communicator of a single rank, which has nobody to talk to and needs no MPI."""

    rank = 0
    size = 1
    cores = 1
    first_on_host = True
    wire = NO_WIRE

    def __init__(self) -> None:
        self.profile = Profile()

    def broadcast(self, buffer: "NDArray[Any]", root: int = 0) -> None:
        pass

    def gather_everywhere(self, buffer: "NDArray[Any]", edges: Sequence[int]) -> None:
        pass

    def gather(self, own: "NDArray[Any]", everyones: "NDArray[Any]") -> None:
        everyones[:] = own

    def add(self, buffer: "NDArray[Any]") -> None:
        pass

    def maximum(self, buffer: "NDArray[Any]") -> None:
        pass

    def barrier(self) -> None:
        pass

    def share(self, value: Value, root: int = 0) -> Value:
        return value

    def collect(self, value: Value) -> list[Value]:
        return [value]

    def split(self, colour: int) -> Communicator:
        return self


def even_edges(count: int, ranks: int) -> list[int]:
    """Where each rank's even share of so many things begins, and where the last ends."""
    return [rank * count // ranks for rank in range(ranks + 1)]


def on_rank_zero(world: Communicator, task: Callable[[], Value]) -> Value:
    """Runs `task` on rank 0 alone. All ranks get its result, or all raise its RosterError."""
    outcome: list[Value] | RosterError = []
    if world.rank == 0:
        try:
            outcome = [task()]
        except RosterError as error:
            outcome = error
    outcome = world.share(outcome)
    if isinstance(outcome, RosterError):
        raise outcome
    return outcome[0]


def on_every_rank(world: Communicator, task: Callable[[], Value]) -> Value:
    """Each rank runs `task`, which sends no message. If any gets a RosterError, all raise one."""
    outcome, errors = list[Value](), list[RosterError]()
    try:
        outcome.append(task())
    except RosterError as error:
        errors.append(error)
    if errors := world.share([one for own in world.collect(errors) for one in own][:1]):
        raise errors[0]
    return outcome[0]
