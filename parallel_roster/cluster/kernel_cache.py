"""Has kernels compiled once, not by every rank at the same time."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager

import numpy as np

from parallel_roster.jit.cache import build_folder, prune
from parallel_roster.parallel.communicator import Communicator
from parallel_roster.search.warm_up import is_compiled, warm_up
from parallel_roster.system.locks import holding_lock


def prepare_kernels(
    method: str, world: Communicator, say: Callable[[str], None], is_general: bool = False
) -> None:
    """Rank 0 compiles, then one rank on each host that cannot see its cache; the rest load."""
    missing = np.array([not is_compiled(method, is_general)], np.int64)
    world.share(None)  # ranks start up at different speeds, and should not spin meanwhile
    world.maximum(missing)
    if missing[0]:
        say("Compiling the kernels. This takes up to a minute, once; they are then cached.")
        for my_turn in (world.rank == 0, world.first_on_host):
            if my_turn:
                with _cache_lock():
                    warm_up(method, is_general)
                    prune()
            world.share(None)
    warm_up(method, is_general)


@contextmanager
def _cache_lock() -> Iterator[None]:
    """Numba's cache has no lock of its own, and the jobs of an array start together."""
    folder = build_folder()
    if folder is None:
        yield
        return
    with holding_lock(folder / "lock"):
        yield
