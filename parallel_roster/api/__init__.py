"""The Python interface. It speaks in names, where the rest of the package uses indices.

It may import any layer but `cli`.
"""

from parallel_roster.api.files import check, read, write
from parallel_roster.api.mending import next_period, who_can
from parallel_roster.api.model import Model
from parallel_roster.api.results import Progress, Result, Roster
from parallel_roster.api.solving import solve
from parallel_roster.problem.errors import InfeasibleError, InputError, InputWarning, RosterError
from parallel_roster.problem.instance import Instance
from parallel_roster.problem.mending.takers import Option, Takers
from parallel_roster.problem.validator import Verdict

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
    "check",
    "next_period",
    "read",
    "solve",
    "who_can",
    "write",
]
