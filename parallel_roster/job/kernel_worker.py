"""The program that `kernel_cache.py` starts on each core, to compile a share of the kernels."""

import gc
import json
import os
import sys
from functools import partial
from pathlib import Path

from parallel_roster.solver.warm_up import Needs, rehearse
from parallel_roster.system.jit.ahead import compile_with_others, kernels_called_by


def main(needs: str, done: str) -> None:
    """Takes the run's `Needs` as JSON, and the folder in which workers note what is done."""
    gc.disable()  # it would search Numba's many small objects again and again, and free few
    wanted = kernels_called_by(partial(rehearse, Needs(*json.loads(needs))))
    compile_with_others(wanted, Path(done))
    os._exit(0)  # Python would take a second to free what Numba has built


if __name__ == "__main__":
    main(*sys.argv[1:])
