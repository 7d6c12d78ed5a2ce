"""Turns an ascent's prices into a proof, with the employees split across the ranks."""

import time
from collections.abc import Iterator

import numpy as np

from parallel_roster.parallel.communicator import Communicator
from parallel_roster.problem.instance import Instance
from parallel_roster.solver.encoding import Encoding
from parallel_roster.solver.proof.appraiser import Appraiser
from parallel_roster.solver.proof.graph_part import GraphParts
from parallel_roster.solver.proof.own_prices import ContractPricer, GraphPricer
from parallel_roster.solver.rows.search import OwnPrices
from parallel_roster.solver.state.proof import DENOMINATOR, Proof
from parallel_roster.system.jit.arrays import Flags, Floats, Longs

_PART, _COUNTED, _MINUTE, _WEEKEND, _SPANS = range(5)
_UNKNOWN = np.iinfo(np.int64).min


class Proving:
    """Finds each employee's own prices, and their part of the bound.

    `findings` holds a column of those for each. Later stages search longer.
    """

    def __init__(
        self, instance: Instance, encoding: Encoding, line: Floats, own: OwnPrices, stage: int
    ) -> None:
        rows, employees = encoding.rows, len(instance.employees)
        spans = rows.graphs.counters.spans.shape[1] if rows.graphs else 0
        self.findings = np.full((_SPANS + spans, employees), _UNKNOWN)
        # Ranks keep the maximum of each finding, so prices that are only tried must stay apart.
        self._tried = np.zeros_like(self.findings)
        self._line = _whole(line[:-1, : instance.days])  # the last line is the blank one
        self._cap = _whole(own.mean_cap_prices(len(instance.shifts)))
        self._by_runs, self._trial = rows.by_runs, self._proof_in(self._tried, rows.by_runs)
        graphs = rows.graphs and GraphParts(rows.graphs)
        self.appraiser = Appraiser(instance, self._trial, graphs)
        self.contract_pricer = rows.contracts and ContractPricer(instance, rows.contracts)
        self._graph_pricer = (
            GraphPricer(graphs, own.array, encoding.scales, stage) if graphs else None
        )
        self._work: Iterator[int] | None = None
        self._seconds = [0.0] * employees

    @property
    def proof(self) -> Proof:
        """Once `advance` has given a bound."""
        return self._proof_in(self.findings, self._by_runs)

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
        parts = self.findings[_PART].tolist()
        if _UNKNOWN in parts:
            return None
        if world.profile.trace:
            world.profile.trace.add_turns(len(parts), self.findings[:, 0].nbytes, self._seconds)
        return self.appraiser.bound(parts)

    def _visit(self, employees: range) -> Iterator[int]:
        """Yields the employee in hand, now and then."""
        for index in employees:
            if self.findings[_PART, index] != _UNKNOWN:
                continue
            pricer = self.contract_pricer if self._by_runs[index] else self._graph_pricer
            assert pricer is not None
            for _ in pricer.price(self._trial, index, self.appraiser.cell_prices(index)):
                yield index
            for part in self.appraiser.part(index):
                if part is not None:
                    self.findings[:, index] = part, *self._tried[_COUNTED:, index]
                yield index

    def _proof_in(self, findings: Longs, by_runs: Flags) -> Proof:
        return Proof(
            line=self._line,
            by_runs=by_runs.astype(np.int64),
            counted=findings[_COUNTED],
            cap=self._cap,
            minute=findings[_MINUTE],
            weekend=findings[_WEEKEND],
            span=findings[_SPANS:].T,
        )


def _whole(prices: Floats) -> Longs:
    return np.rint(prices.astype(np.float64) * DENOMINATOR).astype(np.int64)
