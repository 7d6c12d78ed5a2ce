"""Calls each kernel of the exact search once, so that none is compiled in the middle of a run."""

from typing import TypeVar

import numpy as np
from numpy.typing import NDArray

from parallel_roster.solver.proof.exact import kernels
from parallel_roster.system.jit.arrays import Doubles, Ints, Longs

Kind = TypeVar("Kind", bound=np.generic)


def rehearse_kernels() -> None:
    """Only the arguments' types matter. They are a network of one node, and no sums or paths."""
    node, none, paths = np.zeros(2, np.int32), _empty(np.int32), np.zeros((0, 0), np.int32)
    longs: Longs = _empty(np.int64)
    doubles: Doubles = _empty(np.float64)
    flags, ranges, to_go = _empty(np.bool_), np.zeros((2, 0), np.int64), np.zeros(1, np.int64)
    network: tuple[Ints, Ints, Ints, Longs] = node, none, none, longs
    kernels.cheapest_path(*network, longs, 1, to_go, none)
    kernels.mark_short_paths(*network, longs, 1, to_go, 0, to_go, flags)
    kernels.keep_whole_paths(node, none, flags, node.copy(), node.copy())
    kernels.path_costs(*network, paths, longs)
    kernels.symbol_gains(node, none, longs, longs, longs)
    kernels.cheapest_totals(longs, longs, longs, longs, 1, 0, ranges, longs)
    kernels.hull_corners(longs, longs, ranges, longs, ranges)
    kernels.path_entries(node, none, longs, paths, none, longs, node.copy(), none, doubles)
    kernels.stepped_prices(longs, longs, ranges, doubles, doubles, doubles, doubles)


def _empty(kind: type[Kind]) -> NDArray[Kind]:
    return np.zeros(0, kind)
