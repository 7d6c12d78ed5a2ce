"""What each unit of work took in a run on one rank, from which times on more are projected."""

import json
from collections import defaultdict
from dataclasses import dataclass, field
from typing import Any, NamedTuple, Self

import numpy as np
from numpy.typing import NDArray

ASCENT, ALL_RANKS = -1, -2  # in place of a team's number


@dataclass
class Pass:
    """One visit to every unit, or as much of it as was made."""

    team: int
    mutator: str  # empty where units simply go to the ranks in turn
    batch: int
    move_bytes: int
    order: NDArray[np.int64]
    # For each round: how many meetings came before it, and the microseconds of its units.
    rounds: list[tuple[int, NDArray[np.float64]]] = field(default_factory=list)

    def add_round(self, meetings: int, microseconds: NDArray[np.float64]) -> None:
        """Records the next units of the order."""
        self.rounds.append((meetings, microseconds))


class Meeting(NamedTuple):
    """A moment at which all ranks wait for each other: a new best, or a cycle's or stage's end."""

    seconds: float
    cost: int
    stages: int  # of the bound, that have ended
    team_seconds: dict[int, float]  # that each team has worked since the meeting before


class Trace:
    """The passes and the meetings of one run, each in their order."""

    def __init__(self) -> None:
        self.passes: list[Pass] = []
        self.meetings: list[Meeting] = []
        self.team = ALL_RANKS  # that is at work
        self.team_seconds: dict[int, float] = defaultdict(float)  # since the latest meeting

    def add_pass(self, mutator: str, batch: int, move_bytes: int, order: NDArray[np.int64]) -> Pass:
        """Begins a pass of the team that is at work."""
        self.passes.append(Pass(self.team, mutator, batch, move_bytes, order))
        return self.passes[-1]

    def add_turns(self, batch: int, move_bytes: int, seconds: list[float]) -> None:
        """Records units that go to all ranks in turn."""
        self.passes.append(Pass(ALL_RANKS, "", batch, move_bytes, np.arange(len(seconds))))
        for first in range(0, len(seconds), batch):
            microseconds = 1e6 * np.array(seconds[first : first + batch])
            self.passes[-1].add_round(len(self.meetings), microseconds)

    def meet(self, seconds: float, cost: int, stages: int) -> None:
        """Records a meeting, at this age of the run."""
        self.meetings.append(Meeting(seconds, cost, stages, dict(self.team_seconds)))
        self.team_seconds.clear()

    def as_json(self) -> str:
        """The trace as text, to hand from a run to the study that started it."""
        parts = list(map(vars, self.passes)), self.meetings
        return json.dumps(parts, default=np.ndarray.tolist)

    @classmethod
    def from_json(cls, text: str) -> Self:
        """The inverse of `as_json`."""
        trace, (passes, meetings) = cls(), json.loads(text)
        trace.passes = list(map(_read_pass, passes))
        for seconds, cost, stages, team_seconds in meetings:
            by_number = {int(team): worked for team, worked in team_seconds.items()}
            trace.meetings.append(Meeting(seconds, cost, stages, by_number))
        return trace


def _read_pass(fields: dict[str, Any]) -> Pass:
    rounds = [(meetings, np.array(took, np.float64)) for meetings, took in fields["rounds"]]
    fields.update(order=np.array(fields["order"]), rounds=rounds)
    return Pass(**fields)
