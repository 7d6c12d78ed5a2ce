"""Turns an ascent's prices into a proof, with the employees split across the ranks."""

from collections.abc import Iterator
from typing import NamedTuple, Self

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


class Offer(NamedTuple):
    """The prices with which an ascent has ended. The first two are those of a `Proof`."""

    line: Longs
    cap: Longs
    own: Floats

    @classmethod
    def of(cls, instance: Instance, line: Floats, own: OwnPrices) -> Self:
        """From the engine's, whose last line is the blank one."""
        caps = own.mean_cap_prices(len(instance.shifts))
        return cls(_whole(line[:-1, : instance.days]), _whole(caps), own.array.copy())


class Proving:
    """Finds each employee's own prices, and their part of the bound.

    `findings` holds a column of those for each. Later stages search longer.
    """

    def __init__(self, instance: Instance, encoding: Encoding, offer: Offer, stage: int) -> None:
        rows, employees = encoding.rows, len(instance.employees)
        spans = rows.graphs.counters.spans.shape[1] if rows.graphs else 0
        self.findings = np.full((_SPANS + spans, employees), _UNKNOWN)
        # Ranks keep the maximum of each finding, so prices that are only tried must stay apart.
        self._tried = np.zeros_like(self.findings)
        self._line, self._cap = offer.line, offer.cap
        self._by_runs, self._trial = rows.by_runs, self._proof_in(self._tried, rows.by_runs)
        graphs = rows.graphs and GraphParts(rows.graphs)
        self.appraiser = Appraiser(instance, self._trial, graphs, encoding.costs)
        self.contract_pricer = rows.contracts and ContractPricer(instance, rows.contracts, stage)
        self._graph_pricer = (
            GraphPricer(graphs, offer.own, encoding.scales, stage) if graphs else None
        )
        self._work: Iterator[None] | None = None

    @property
    def proof(self) -> Proof:
        """Once `advance` has given a bound."""
        return self._proof_in(self.findings, self._by_runs)

    def advance(self, world: Communicator, seconds: float) -> int | None:
        """Works for about so long. Once all ranks are done: the bound, in the prices' fractions."""
        began, employees = world.profile.now(), len(self._by_runs)
        self._work = self._work or self._visit(range(world.rank, employees, world.size))
        for _ in self._work:
            if world.profile.now() >= began + seconds:
                break
        world.profile.charge("evaluating", began)
        world.maximum(self.findings)
        parts = self.findings[_PART].tolist()
        if _UNKNOWN in parts:
            return None
        return self.appraiser.bound(parts)

    def _visit(self, employees: range) -> Iterator[None]:
        """Yields now and then, so that the caller can pause."""
        for index in employees:
            if self.findings[_PART, index] != _UNKNOWN:
                continue
            pricer = self.contract_pricer if self._by_runs[index] else self._graph_pricer
            assert pricer is not None
            cell_prices = self.appraiser.cell_prices(index)
            yield from pricer.price(self._trial, index, cell_prices)
            for part in self.appraiser.part(index, cell_prices):
                if part is not None:
                    self.findings[:, index] = part, *self._tried[_COUNTED:, index]
                yield None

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
