"""The addresses by which a kernel calls MPI itself.

A round on many ranks lasts a few hundred microseconds, and all of them wait for its message. To
return to Python for each one would add a fifth to that.
"""

from typing import NamedTuple


class Wire(NamedTuple):
    """MPI's functions and handles as machine words. Without `allreduce`, Python must send."""

    allreduce: int = 0
    allgather: int = 0
    communicator: int = 0
    in_place: int = 0
    sum: int = 0
    int16: int = 0
    int32: int = 0


NO_WIRE = Wire()
