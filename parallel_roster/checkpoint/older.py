"""Brings what formats 1 and 2 stored up to date. They had two engines, each with its own arrays.

The best roster, the pools, the bound with its proof, the tree and the history all carry over. The
prices and blends of the sweeps in hand do not: that cycle ends where it was, and so does a stage
of the bound. The next ones go on from the proof's prices, as they would have anyway.

They packed a shortfall and a cost into one number, which is taken apart here.
"""

from dataclasses import replace

import numpy as np

from parallel_roster.problem.instance import Instance
from parallel_roster.problem.limits import HARD_PENALTY
from parallel_roster.problem.line_table import SAME_DAY, make_line_table
from parallel_roster.problem.roster import RosterArray
from parallel_roster.problem.rule_keys import Json
from parallel_roster.problem.scores import Score, can_fall_short
from parallel_roster.problem.validator import check
from parallel_roster.solver.state.search_state import Bound

LAST_OLDER_FORMAT = 2
_OF_AN_ENGINE = ("blend_", "cover_prices", "cap_prices", "line_", "span_prices", "findings")
_NO_ROSTER = 2**61  # in place of a score
_END = 1  # in a stored cycle or stage, which begins with its first sweep and its last


def newer_arrays(stored: Json, instance: Instance) -> Json:
    """A team's arrays, or the ascent's."""
    kept = {name: np.array(a) for name, a in stored.items() if not name.startswith(_OF_AN_ENGINE)}
    if "cycle" in kept and kept["cycle"][_END] > kept["sweeps"]:
        kept["cycle"][: _END + 1] = kept["sweeps"]  # a cycle of no length teaches the pool nothing
    if "stage" in kept:
        kept["stage"][:] = kept["sweeps"]
    if "best_record" in kept:
        packed, found_at = kept["best_record"].tolist()
        shortfall, cost = _score(packed, kept["best_roster"], instance)
        kept["best_record"] = np.array([cost, found_at, shortfall])
    if "pool_costs" in kept:
        pool = zip(kept.pop("pool_costs").tolist(), kept["pool_rosters"], strict=True)
        kept["pool_scores"] = np.array([_score(*member, instance) for member in pool])
    return kept


def newer_best(stored: Json, roster: RosterArray, instance: Instance) -> Json:
    """The best roster's attributes."""
    shortfall, cost = _score(int(stored["cost"]), roster, instance)
    return {**stored, "cost": cost, "shortfall": shortfall}


def newer_history(
    records: list[tuple[float, int, int]], instance: Instance
) -> list[tuple[float, int, int, int]]:
    """Their rosters are gone, so a cost that was too high to pack reads as a shortfall still."""
    is_packed = any(record[2] >= HARD_PENALTY for record in records) and can_fall_short(instance)
    scores = (Score.unpacked(n) if is_packed else Score(0, n) for *_, n in records)
    return [(*old[:2], s.total, s.shortfall) for old, s in zip(records, scores, strict=True)]


def _score(packed: int, roster: RosterArray, instance: Instance) -> Score:
    if packed == _NO_ROSTER:
        return Score(packed, packed)
    shortfall = check(instance, roster).shortfall if packed >= HARD_PENALTY else 0
    return Score(shortfall, packed - shortfall * HARD_PENALTY)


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
