"""Every name under which a search is stored, beside what the code calls it today.

The stored names are in users' files and never change. After a rename in the code, change only the
other side. A new field is stored once it is added here, and is read with a default for older files.
"""

from collections.abc import Iterable, Mapping
from typing import Any, Generic, TypeVar

import numpy as np
from numpy.typing import NDArray

from parallel_roster.problem.roster import RosterArray
from parallel_roster.problem.rule_keys import Json
from parallel_roster.problem.scores import Score
from parallel_roster.solver.state.proof import Proof
from parallel_roster.solver.state.search_state import Best, Bound, Milestone, TeamState
from parallel_roster.solver.state.settings import BOUND_ALONE, Settings
from parallel_roster.solver.state.stopping import Limits, Stop
from parallel_roster.solver.state.tree import Node, Phase, Tree

FORMAT_VERSION = 3  # `older.py` brings the formats before it up to date

Meaning = TypeVar("Meaning")


class StoredWords(Generic[Meaning]):
    """The words that a file may hold for one kind of thing, and what each is in the code."""

    def __init__(self, meanings: Mapping[str, Meaning]) -> None:
        self.meanings = meanings
        self._words = {meaning: word for word, meaning in meanings.items()}

    def word(self, meaning: Meaning) -> str:
        """What to store. Something that has no word yet is a fault, and is never written."""
        if meaning not in self._words:
            raise ValueError(f"the checkpoint's schema has no name for {meaning!r}")
        return self._words[meaning]


METHOD_WORDS = StoredWords(
    {"guided": "guided", "descent": "descent", "genetic": "genetic", "bound": BOUND_ALONE}
)
MUTATOR_WORDS = StoredWords(
    {"vertical": "vertical", "sequence": "sequence", "set": "set", "overlap": "overlap"}
)
STOP_WORDS = StoredWords[Stop | None](
    {
        "": None,
        "optimal": Stop.OPTIMAL,
        "time_limit": Stop.TIME_LIMIT,
        "sweeps": Stop.SWEEPS,
        "stalled": Stop.STALLED,
        "target": Stop.TARGET,
        "gap": Stop.GAP,
        "converged": Stop.CONVERGED,
        "wall_limit": Stop.WALL_LIMIT,
        "signal": Stop.SIGNAL,
    }
)
PHASE_WORDS = StoredWords(
    {
        "unbegun": Phase.UNBEGUN,
        "root": Phase.ROOT,
        "branching": Phase.BRANCHING,
        "closed": Phase.CLOSED,
        "out_of_reach": Phase.OUT_OF_REACH,
    }
)
# Of a team or of the bound's ascent. Each is also its key in a `TeamState`.
_ARRAYS = """sweeps roster best_roster best_record line_prices line_urgency own_prices cycle stage
stage_number offered_line offered_cap offered_own findings position blend_members
blend_group_counts blend_share blend_rows blend_feasible_rows blend_rule_costs blend_ahead
blend_parents blend_surplus blend_drift blend_mean_line blend_earlier_line blend_pace hard_price
line_least_urgency gap ladder softening price_marks pool_rosters pool_scores pool_fruitless
portfolio_success portfolio_chosen portfolio_far population_cells population_surplus
population_counts population_minutes population_weekends population_cost tally_blend tally_row
tally_vertical tally_sequence tally_set tally_overlap tally_cell settling_prices
blend_share_marks"""
ARRAY_WORDS = StoredWords({word: word for word in _ARRAYS.split()})
_PROOF_WORDS = "line", "by_runs", "counted", "cap", "minute", "weekend", "span"  # in its order

_MILESTONES = np.dtype([("seconds", "f8"), ("sweeps", "i8"), ("cost", "i8"), ("shortfall", "i8")])


def stored_settings(settings: Settings) -> Json:
    """The keys are also the command line's options, with `_` for `-`."""
    return {
        "method": METHOD_WORDS.word(settings.method),
        "seed": settings.seed,
        "batch": settings.batch,
        "teams": settings.teams,
        "mutators": tuple(map(MUTATOR_WORDS.word, settings.mutators)),
        "depth": settings.depth,
        "vertical_depth": settings.vertical_depth,
    }


def read_settings(stored: Json) -> Settings:
    """The search's settings, from their stored names."""
    return Settings(
        method=METHOD_WORDS.meanings[stored["method"]],
        seed=stored["seed"],
        batch=stored["batch"],
        teams=stored["teams"],
        mutators=tuple(MUTATOR_WORDS.meanings[word] for word in stored["mutators"]),
        depth=stored["depth"],
        vertical_depth=stored["vertical_depth"],
    )


def stored_limits(limits: Limits) -> Json:
    """The limits on time and sweeps, under their stored names."""
    return {"seconds": limits.seconds, "sweeps": limits.sweeps}


def read_limits(stored: Json) -> Limits:
    """The inverse of `stored_limits`."""
    return Limits(seconds=stored["seconds"], sweeps=stored["sweeps"])


def stored_best(best: Best) -> Json:
    """The attributes beside the roster."""
    return {
        "cost": best.score.total,
        "shortfall": best.score.shortfall,
        "found_at": best.found_at,
        "team": best.team,
        "rung": best.rung,
    }


def read_best(stored: Json, roster: RosterArray) -> Best:
    """The best roster, with its stored cost and who found it when."""
    return Best(
        score=Score(int(stored["shortfall"]), int(stored["cost"])),
        found_at=int(stored["found_at"]),
        team=int(stored["team"]),
        roster=roster,
        rung=int(stored.get("rung", 0)),
    )


def stored_milestones(milestones: list[Milestone]) -> NDArray[Any]:
    """A list of improvements as one array of records."""
    return np.array(
        [(at.seconds, at.sweeps, at.cost, at.shortfall) for at in milestones], _MILESTONES
    )


def read_milestones(stored: Iterable[tuple[float, int, int, int]]) -> list[Milestone]:
    """From the records of `stored_milestones`."""
    return [
        Milestone(seconds=seconds, sweeps=sweeps, cost=cost, shortfall=shortfall)
        for seconds, sweeps, cost, shortfall in stored
    ]


def stored_arrays(state: TeamState) -> Json:
    """A team's arrays under their stored names. One that has no such name is an error."""
    return dict(sorted((ARRAY_WORDS.word(key), array) for key, array in state.items()))


def read_arrays(stored: Json) -> TeamState:
    """The inverse of `stored_arrays`."""
    return {ARRAY_WORDS.meanings[word]: np.asarray(array) for word, array in stored.items()}


def stored_proof(proof: Proof) -> Json:
    """The prices that prove the bound, under their stored names."""
    return dict(zip(_PROOF_WORDS, proof, strict=True))


def read_proof(stored: Json) -> Proof:
    """The inverse of `stored_proof`."""
    return Proof._make(np.asarray(stored[word]) for word in _PROOF_WORDS)


def stored_bound(bound: Bound) -> Json:
    """The attributes beside its proof, milestones and ascent."""
    return {
        "exact": bound.exact,
        "stages": bound.stages,
        "busy": bound.busy,
        "begun_at": bound.begun_at,
        "converged": bound.converged,
        "seconds": bound.seconds,
    }


def read_bound(
    stored: Json, proof: Proof | None, milestones: list[Milestone], ascent: TeamState
) -> Bound:
    """Puts the state of the lower bound together from its stored parts."""
    return Bound(
        exact=float(stored["exact"]),
        stages=int(stored["stages"]),
        busy=bool(stored["busy"]),
        begun_at=int(stored["begun_at"]),
        converged=bool(stored["converged"]),
        seconds=float(stored["seconds"]),
        proof=proof,
        milestones=milestones,
        ascent=ascent,
    )


def stored_tree(tree: Tree) -> tuple[Json, Json]:
    """The exact search's attributes, and its arrays, in which the nodes lie end to end."""
    attributes = {
        "phase": PHASE_WORDS.word(tree.phase),
        "busy": tree.busy,
        "root_score": tree.root_score,
        "root_bound": tree.root_bound,
        "root_work": tree.root_work,
        "numbering": tree.numbering,
        "rounds": tree.rounds,
        "solved": tree.solved,
        "work": tree.work,
        "seconds": tree.seconds,
    }
    sizes = [(node.bound, len(node.splits), len(node.prices)) for node in tree.nodes]
    return attributes, {
        "nodes": np.array(sizes, np.int64).reshape(-1, 3),
        "splits": np.vstack([np.zeros((0, 3), np.int64), *(node.splits for node in tree.nodes)]),
        "prices": np.hstack([np.zeros(0, np.float32), *(node.prices for node in tree.nodes)]),
        "gains": tree.gains,
    }


def read_tree(attributes: Json, arrays: Json) -> Tree:
    """The inverse of `stored_tree`."""
    bounds, split_counts, price_counts = np.asarray(arrays["nodes"]).T
    splits = np.split(np.asarray(arrays["splits"]), split_counts.cumsum())[:-1]
    prices = np.split(np.asarray(arrays["prices"]), price_counts.cumsum())[:-1]
    return Tree(
        phase=PHASE_WORDS.meanings[attributes["phase"]],
        busy=bool(attributes["busy"]),
        nodes=tuple(map(Node, bounds.tolist(), splits, prices)),
        root_score=int(attributes["root_score"]),
        root_bound=int(attributes["root_bound"]),
        root_work=int(attributes["root_work"]),
        numbering=attributes["numbering"],
        gains=np.asarray(arrays["gains"]),
        rounds=int(attributes["rounds"]),
        solved=int(attributes["solved"]),
        work=int(attributes["work"]),
        seconds=float(attributes["seconds"]),
    )
