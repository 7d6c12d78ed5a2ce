"""Notes in a move how long it took to find, so that work can be dealt out evenly."""

from parallel_roster.parallel.mutator import MOST_MICROSECONDS, TOOK
from parallel_roster.system.jit.arrays import Ints
from parallel_roster.system.jit.clock import nanoseconds
from parallel_roster.system.jit.compiler import inlined


@inlined
def stamp(move: Ints, began: int) -> None:
    """Writes into the move how long its unit has taken since `began`, in nanoseconds."""
    move[TOOK] = min((nanoseconds() - began + 500) // 1000, MOST_MICROSECONDS)
