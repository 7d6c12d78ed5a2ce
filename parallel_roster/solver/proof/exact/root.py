"""Tightens the whole search space before any branching: prices it, narrows it, folds in the spans
that the best mix keeps only on average, and does so again until nothing is left to fold."""

import hashlib
from typing import NamedTuple

import numpy as np

from parallel_roster.problem.instance import Instance
from parallel_roster.solver.proof.exact.ascent import ascend
from parallel_roster.solver.proof.exact.master import TOLERANCE, Master, Mix, charges_at
from parallel_roster.solver.proof.exact.model import (
    Formulation,
    OutOfReachError,
    Region,
    Steps,
    build_model,
)
from parallel_roster.solver.proof.exact.pricing import Priced, narrowed, priced, pricing_work
from parallel_roster.solver.proof.exact.relaxation import relax
from parallel_roster.solver.proof.exact.spans import TooManyArcsError, with_span
from parallel_roster.solver.proof.exact.sums import HIGH, SHARED
from parallel_roster.system.jit.arrays import Doubles, Ints, Longs

ASCENT_STEPS = 800, 200  # before the first linear program, and before the second
FOLDED_ARCS = 6_000_000  # each employee's network may grow to an equal share of these
RETRY_SHARE = 0.7  # a fold that was too large is tried again once its network has shrunk to this
NEAR = 0.01  # see `relaxation`; every node starts from the root, so its prices get more care


class Root(NamedTuple):
    """A region that holds every roster under the cutoff, and where to start from in it."""

    model: Formulation
    region: Region
    prices: Doubles
    paths: Ints


class RootReport(NamedTuple):
    """What the rank that makes the root tells the others."""

    bound: int
    work: int
    is_done: bool
    is_out_of_reach: bool


class _NoRosterError(Exception):
    """No roster is under the cutoff."""


class RootMaker:
    """Makes the root for finding rosters under a score, a little at a time."""

    def __init__(self, instance: Instance, score: int) -> None:
        self.root: Root | None = None
        self.numbering = ""  # see `Tree`
        self._report = RootReport(0, 0, False, False)
        self._refused: dict[int, int] = {}  # for each span, the arcs from which its fold failed
        self._steps = self._make(instance, score)

    def report(self) -> RootReport:
        """How far it has come."""
        return self._report

    def work_until(self, total: int | None) -> Steps[None]:
        """Goes on until it has done so much work in all, or to the end."""
        while not self._report.is_done and (total is None or self._report.work < total):
            work = next(self._steps, 0)
            self._report = self._report._replace(work=self._report.work + work)
            yield work

    def _make(self, instance: Instance, score: int) -> Steps[None]:
        try:
            model, region = yield from build_model(instance, score)
            self.numbering = _numbering(model, region)
            self.root = yield from self._tighten(model, region, model.cutoff_under(score))
        except OutOfReachError:
            self._report = self._report._replace(is_out_of_reach=True)
        except _NoRosterError:
            self._report = self._report._replace(bound=score)
        self._report = self._report._replace(is_done=True)

    def _tighten(self, model: Formulation, region: Region, cutoff: int) -> Steps[Root]:
        def narrow(at: Priced) -> Region:
            if (region := narrowed(model, at, cutoff)) is None:
                raise _NoRosterError
            bound = model.score_at(max(0, at.bound(model.unit)))
            self._report = self._report._replace(bound=max(self._report.bound, bound))
            return region

        prices, ascents = np.zeros(len(model.sums.owner)), iter(ASCENT_STEPS)
        paths = np.zeros((0, model.shape[1]), np.int32)
        while True:
            region = narrow(priced(model, region, prices))
            yield 4 * pricing_work(region)
            if steps := next(ascents, 0):
                at, recent = yield from ascend(model, region, prices, cutoff, steps)
                region, prices = narrow(at), at.prices
                paths = np.unique(np.vstack([paths, recent]), axis=0)
            master = Master(model, region, prices)
            master.add_open(paths)
            at, mix = yield from relax(model, master, region, prices, cutoff, NEAR)
            region, prices = narrow(at), at.prices
            if mix is None:
                return Root(model, region, prices, paths)
            paths = mix.paths
            folded, spans = yield from self._fold(model, region, mix)
            if not spans:
                return Root(model, region, prices, paths)
            region, prices[spans] = folded, 0

    def _fold(
        self, model: Formulation, region: Region, mix: Mix
    ) -> Steps[tuple[Region, list[int]]]:
        """Returns the new region, and the spans whose charges have moved from the model to it."""
        sums, networks, spans = model.sums, list(region.networks), []
        most_arcs = FOLDED_ARCS // len(networks)
        for index in _averaged_spans(model, region, mix).tolist():
            owner, (low, high) = sums.owner[index], region.ranges[:, index].tolist()
            if networks[owner].arcs > RETRY_SHARE * self._refused.get(index, np.inf):
                continue
            try:
                network = yield from with_span(model, networks[owner], index, low, high, most_arcs)
            except TooManyArcsError:
                self._refused[index] = networks[owner].arcs
                continue
            if network is None:
                raise _NoRosterError
            networks[owner], self._refused[index] = network, 0
            sums.charge[sums.table_at[index] + low : sums.table_at[index] + high + 1] = 0
            spans.append(index)
        return Region(tuple(networks), region.ranges), spans


def _averaged_spans(model: Formulation, region: Region, mix: Mix) -> Longs:
    """The spans for which the mix's paths, each on its own, would pay more than the mix does.
    Those with the fewest totals come first, since they add the fewest arcs."""
    sums, ranges, paid = model.sums, region.ranges, np.zeros(len(mix.totals))
    for path, share in zip(mix.paths, mix.shares, strict=True):
        own = np.flatnonzero(sums.owner == model.symbols.employee[path[0]])
        totals = sums.totals_of(path[None], np.ones(1))[own].astype(np.int64)
        inside = np.clip(totals, *ranges[:, own])
        paid[own] += np.where(
            inside == totals, share * sums.charge[sums.table_at[own] + inside], np.inf
        )
    is_averaged = paid > charges_at(model, region, mix.totals) + 100 * TOLERANCE
    found = np.flatnonzero(is_averaged & (sums.owner != SHARED))
    return found[np.argsort(ranges[HIGH, found], kind="stable")]


def _numbering(model: Formulation, region: Region) -> str:
    """Differs if another version of the solver numbers the sums, or their totals, otherwise."""
    sums = model.sums
    where = np.repeat(np.ravel_multi_index(model.symbols, model.shape), np.diff(sums.entries_from))
    parts = model.shape, where, sums.entry_sum, sums.entry_amount, sums.lack, region.ranges
    return hashlib.sha256(b"".join(np.array(part, "<i8").tobytes() for part in parts)).hexdigest()
