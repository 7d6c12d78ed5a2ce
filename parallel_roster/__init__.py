"""An MPI-parallel solver for employee shift rostering.

docs/manual/python.md describes these names.
"""

from importlib import import_module
from typing import TYPE_CHECKING

__version__ = "0.3.0"

__all__ = [
    "InfeasibleError",
    "InputError",
    "InputWarning",
    "Instance",
    "Model",
    "Option",
    "Progress",
    "Result",
    "Roster",
    "RosterError",
    "Takers",
    "Verdict",
    "__version__",
    "check",
    "next_period",
    "read",
    "solve",
    "who_can",
    "write",
]

if TYPE_CHECKING:
    from parallel_roster.api import (
        InfeasibleError,
        InputError,
        InputWarning,
        Instance,
        Model,
        Option,
        Progress,
        Result,
        Roster,
        RosterError,
        Takers,
        Verdict,
        check,
        next_period,
        read,
        solve,
        who_can,
        write,
    )
else:
    # `python -m` imports this file before anything can limit NumPy's threads, so it stays light.
    def __getattr__(name):
        if name not in __all__:
            raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
        return getattr(import_module("parallel_roster.api"), name)

    def __dir__():
        return __all__
