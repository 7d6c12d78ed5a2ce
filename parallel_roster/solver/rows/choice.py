"""Gives each employee the row search that suits their rules.

The search by runs is about ten times as fast as that by graph, so it gets everyone whom it serves.
"""

import numpy as np

from parallel_roster.problem.contracts import Contract, contracts_of
from parallel_roster.problem.instance import Instance
from parallel_roster.problem.rules.forms import CellCharge
from parallel_roster.solver.rows.by_runs.units import has_exact_units
from parallel_roster.system.jit.arrays import Flags

# Caps are tight where they allow less than this many times the least minutes of the contract.
TIGHT_CAPS = 1.1
# Of the staff. Fewer with tight caps lose little by runs, and by graph each would hold up a round.
LEAST_TIGHT_SHARE = 0.01
LEAST_SHARE = 0.2  # of the staff; fewer would not save the time that it takes to compile for them


def has_contract_alone(instance: Instance) -> Flags:
    """By employee, whether a contract, fixed cells and a cost for each cell say all their rules."""
    return np.array(
        [
            all(
                isinstance(form, CellCharge) and form.weight is not None
                for rule in rules
                for form in rule.forms(instance, employee)
            )
            for employee, rules in zip(
                instance.employees, contracts_of(instance).others, strict=True
            )
        ]
    )


def is_served_by_runs(instance: Instance) -> Flags:
    """By employee, whether the search by runs can take their rules, and finds good rows too.

    It rounds odd lengths so coarsely that it misses most rows of a narrow contract. And it only
    prices caps, which fails where a row must use nearly all that they allow.
    """
    lengths = [shift.minutes for shift in instance.shifts]
    is_tight = np.array(
        [_has_tight_caps(c, lengths, instance.days) for c in contracts_of(instance).of]
    )
    is_served: Flags = has_contract_alone(instance) & ~(
        is_tight & (is_tight.mean() >= LEAST_TIGHT_SHARE)
    )
    return is_served & bool(has_exact_units(lengths) and is_served.mean() >= LEAST_SHARE)


def _has_tight_caps(contract: Contract, lengths: list[int], days: int) -> bool:
    allowed = [(cap, minutes) for cap, minutes in zip(contract.caps, lengths, strict=True) if cap]
    most = sum(cap * minutes for cap, minutes in allowed)
    return all(cap < days for cap, _ in allowed) and most < TIGHT_CAPS * contract.min_minutes
