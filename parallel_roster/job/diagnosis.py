"""Measures what a run will find on this cluster: the library, the hosts and the network."""

import socket
import statistics
import time
from collections import Counter
from typing import Any

import numpy as np

from parallel_roster.parallel.communicator import Communicator
from parallel_roster.solver.state.settings import METHODS
from parallel_roster.solver.warm_up import SEARCHES, Needs, is_compiled
from parallel_roster.system.jit.cache import cache_folder

ROUND_TRIPS = 200
BYTES_PER_RANK = 1024  # about one row of a year


def diagnose(world: Communicator) -> dict[str, Any]:
    """Collective. Only rank 0's facts are whole."""
    folder = cache_folder()
    compiled = [
        method
        for method in METHODS
        if any(is_compiled(Needs(method, *searches)) for searches in SEARCHES)
    ]
    cache = {"folder": folder and str(folder), "compiled": compiled}
    places = world.collect((socket.gethostname(), cache))
    return {
        "library": _library(),
        "ranks": world.size,
        "cores": world.cores,
        "hosts": dict(Counter(host for host, _ in places)),
        "round_trip_seconds": _round_trip(world) if world.size > 1 else None,
        "kernel_cache": dict(places),
    }


def _library() -> str | None:
    try:
        from parallel_roster.parallel.mpi import library
    except (ImportError, RuntimeError):
        return None
    return library()


def _round_trip(world: Communicator) -> float:
    """The median time of a round's message, which goes from each rank to all the others."""
    buffer, times = np.zeros((world.size, BYTES_PER_RANK), np.uint8), []
    for _ in range(ROUND_TRIPS):
        began = time.perf_counter()
        world.gather_everywhere(buffer, range(world.size + 1))
        times.append(time.perf_counter() - began)
    return statistics.median(times)
