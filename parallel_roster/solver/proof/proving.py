"""Turns an ascent's prices into a proof, with the employees split across the ranks."""

import time
from abc import ABC, abstractmethod
from collections.abc import Iterator

import numpy as np

from parallel_roster.parallel.communicator import Communicator
from parallel_roster.solver.state.proof import AnyProof

PART = 0  # the first finding: what the employee adds to the bound
_UNKNOWN = np.iinfo(np.int64).min


class Proving(ABC):
    """Appraises each employee once. `findings` holds a column of results for each."""

    proof: AnyProof

    def __init__(self, employees: int, findings: int) -> None:
        self.findings = np.full((findings, employees), _UNKNOWN)
        self._work: Iterator[int] | None = None
        self._seconds = [0.0] * employees

    @abstractmethod
    def appraise(self, employee: int) -> Iterator[int | None]:
        """Fills in the employee's prices. Yields None now and then, and last their part."""

    @abstractmethod
    def fractions(self, parts: list[int]) -> int:
        """The bound that everyone's parts give, in the prices' fractions."""

    @abstractmethod
    def rounded_up(self, fractions: int) -> int:
        """The least cost that a roster can have, if none is below `fractions`."""

    def advance(self, world: Communicator, seconds: float) -> int | None:
        """Works for about so long. Once all ranks are done: the bound, in the prices' fractions."""
        now = time.perf_counter()
        end = now + seconds
        self._work = self._work or self._visit(range(world.rank, len(self._seconds), world.size))
        for index in self._work:
            began, now = now, world.profile.charge("evaluating", now)
            self._seconds[index] += now - began
            if now >= end:
                break
        world.maximum(self.findings)
        parts = self.findings[PART].tolist()
        if _UNKNOWN in parts:
            return None
        if world.profile.trace:
            world.profile.trace.add_turns(len(parts), self.findings[:, 0].nbytes, self._seconds)
        return self.fractions(parts)

    def _visit(self, employees: range) -> Iterator[int]:
        """Yields the employee in hand, now and then."""
        for index in employees:
            if self.findings[PART, index] == _UNKNOWN:
                for part in self.appraise(index):
                    if part is not None:
                        self.findings[PART, index] = part
                    yield index
