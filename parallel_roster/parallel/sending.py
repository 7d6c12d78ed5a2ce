"""Two of the communicator's calls, for a kernel that has its `Wire`."""

from parallel_roster.parallel.wire import Wire
from parallel_roster.system.jit.arrays import Ints, Shorts
from parallel_roster.system.jit.compiler import inlined
from parallel_roster.system.jit.foreign import call_c


@inlined
def add(wire: Wire, buffer: Shorts, size: int) -> None:
    """Overwrites each of the first `size` elements with its sum over the ranks."""
    words = wire.in_place, buffer.ctypes.data, size, wire.int16, wire.sum, wire.communicator
    if call_c(wire.allreduce, words):
        raise RuntimeError("MPI_Allreduce has failed")


@inlined
def gather(wire: Wire, own: Ints, everyones: Ints, size: int) -> None:
    """Lays the first `size` elements of each rank end to end, on every rank."""
    kind, ranks = wire.int32, wire.communicator
    if call_c(
        wire.allgather, (own.ctypes.data, size, kind, everyones.ctypes.data, size, kind, ranks)
    ):
        raise RuntimeError("MPI_Allgather has failed")
