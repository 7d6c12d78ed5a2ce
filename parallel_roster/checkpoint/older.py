"""Brings what formats 1 and 2 stored up to date. They had two engines, each with its own arrays.

The best roster, the pools, the bound with its proof, the tree and the history all carry over. The
prices and blends of the sweeps in hand do not: that cycle ends where it was, and so does a stage
of the bound. The next ones go on from the proof's prices, as they would have anyway.
"""

from dataclasses import replace

import numpy as np

from parallel_roster.problem.instance import Instance
from parallel_roster.problem.rule_keys import Json
from parallel_roster.solver.model.line_table import SAME_DAY, make_line_table
from parallel_roster.solver.state.search_state import Bound

LAST_OLDER_FORMAT = 2
_OF_AN_ENGINE = ("blend_", "cover_prices", "cap_prices", "line_", "span_prices", "findings")
_END = 1  # in a stored cycle or stage, which begins with its first sweep and its last


def newer_arrays(stored: Json) -> Json:
    """A team's arrays, or the ascent's."""
    kept = {name: np.array(a) for name, a in stored.items() if not name.startswith(_OF_AN_ENGINE)}
    if "cycle" in kept and kept["cycle"][_END] > kept["sweeps"]:
        kept["cycle"][: _END + 1] = kept["sweeps"]  # a cycle of no length teaches the pool nothing
    if "stage" in kept:
        kept["stage"][:] = kept["sweeps"]
    return kept


def newer_proof(stored: Json, instance: Instance) -> Json:
    """An older proof rests on everyone's contract, or else on everyone's graph."""
    employees, has_contracts = len(instance.employees), "cover" in stored
    if has_contracts:  # then each line is the cover of one shift
        shifts = make_line_table(instance).holds[:, SAME_DAY].argmax(axis=1)
        stored = {**stored, "line": np.asarray(stored["cover"])[shifts]}
    return {
        "by_runs": np.full(employees, int(has_contracts)),
        "cap": np.zeros((employees, len(instance.shifts)), np.int64),
        "minute": np.zeros(employees, np.int64),
        "weekend": np.zeros(employees, np.int64),
        "span": np.zeros((employees, 0), np.int64),
        **stored,
    }


def newer_bound(bound: Bound) -> Bound:
    """A stage that was under way is due again."""
    return replace(bound, busy=False, begun_at=-1) if bound.busy else bound
