"""An instance as the exact search sees it: a network for each employee, and sums that join them."""

import math
from collections.abc import Generator
from typing import NamedTuple, TypeVar

import numpy as np

from parallel_roster.problem.costs import cell_costs, lines_of
from parallel_roster.problem.errors import InputError
from parallel_roster.problem.instance import OFF, Instance
from parallel_roster.problem.limits import HARD_PENALTY
from parallel_roster.problem.scores import Score
from parallel_roster.solver.proof.exact.network import Network
from parallel_roster.solver.proof.exact.sums import (
    DEAREST,
    Limit,
    Sums,
    Symbols,
    line_limits,
    span_limits,
    sums_of,
)
from parallel_roster.solver.proof.exact.unrolling import (
    Unrolled,
    own_network,
    unrolled,
    unrolled_arcs,
)
from parallel_roster.solver.rows.graphs.models import row_models
from parallel_roster.system.jit.arrays import Cells, Ints, Longs

Result = TypeVar("Result")
# Work that pauses often. At each pause it says about how many microseconds it has taken since the
# last, by counting what it did, so that it says the same in every run.
Steps = Generator[int, None, Result]

MOST_ARCS = 12_000_000  # of all networks together, at 16 bytes each
MOST_TOTALS = 4_000_000  # of all sums together
MOST_ENTRIES = 4_000_000


class OutOfReachError(Exception):
    """The instance is too large for the exact search, or its costs are too high."""


class Region(NamedTuple):
    """Some rosters: those whose rows are paths of these networks, with totals in these ranges."""

    networks: tuple[Network, ...]
    ranges: Longs  # (LOW and HIGH, sums)


class Formulation(NamedTuple):
    """A roster's *value* is the cost of its paths and the charges on its sums.

    That is its packed score, but for a lighter weight on hard lines, which keeps the scores' order.
    """

    symbols: Symbols
    sums: Sums
    shape: tuple[int, int, int]  # employees, days and choices
    unit: int  # every value is a multiple
    hard_weight: int  # DEAREST if no roster that misses a hard line is wanted
    dearest: int  # no path costs more, even with spans folded in, and no charge is higher

    def cutoff_under(self, score: int) -> int:
        """The highest value that a roster with a lower score can have."""
        if self.hard_weight < DEAREST:
            score = score // HARD_PENALTY * self.hard_weight + score % HARD_PENALTY
        return (score - 1) // self.unit * self.unit

    def score_at(self, value: int) -> int:
        """The lowest score of a roster that has at least this value."""
        if self.hard_weight < DEAREST:
            return value // self.hard_weight * HARD_PENALTY + value % self.hard_weight
        return value

    def roster_of(self, paths: Ints) -> Cells:
        """The cells of one path for each employee."""
        choices = self.symbols.choice[paths]
        return np.where(choices == self.shape[2] - 1, OFF, choices).astype(np.int16)


def build_model(instance: Instance, score: int) -> Steps[tuple[Formulation, Region]]:
    """The model for finding rosters under this score, which some roster has, and all its rosters.

    Raises OutOfReachError.
    """
    shape = len(instance.employees), instance.days, len(instance.shifts) + 1
    if not 0 < math.prod(shape) <= MOST_ARCS // 100:
        raise OutOfReachError
    try:
        rows = row_models(instance, instance.employees, may_fold=False)
    except InputError:  # the search by runs takes some contracts whose graphs would be too large
        raise OutOfReachError from None
    if sum(unrolled_arcs(row.graph) for row in rows) > MOST_ARCS:
        raise OutOfReachError
    yield 20 * shape[0] * shape[1]
    graphs: dict[int, Unrolled] = {}
    spans: list[Limit] = []
    networks, owns, count = [], [], 0
    for employee, (row, cell_cost) in enumerate(zip(rows, cell_costs(instance), strict=True)):
        if id(row.graph) not in graphs:
            graphs[id(row.graph)] = unrolled(row.graph)
        found = own_network(graphs[id(row.graph)], row, cell_cost, count)
        assert found is not None, "the roster with this score has a row for everyone"
        network, own = found
        networks.append(network)
        owns.append(np.array([np.full_like(own.day, employee), own.day, own.choice]))
        spans += span_limits(row, own, employee, count)
        count += len(own.day)
        _check_size(spans)
        yield 1000 + network.arcs // 5
    symbols = Symbols(*np.hstack(owns))
    on_day = [np.flatnonzero(symbols.day == day) for day in range(instance.days)]
    limits: list[Limit] = []
    for line in lines_of(instance):
        limits += line_limits(line, symbols, on_day, shape[2])
        if len(limits) > MOST_ENTRIES // 100:
            raise OutOfReachError
        yield 50 * len(line.days)
    limits += spans
    _check_size(limits)

    soft = [limit.charges(0) for limit in limits]
    costs = [*soft, *(network.cost for network in networks)]
    if max(int(part.max()) for part in costs[len(soft) :]) >= DEAREST or score >= 2**62:
        raise OutOfReachError
    unit = math.gcd(*(int(np.gcd.reduce(part[part < DEAREST])) for part in costs)) or 1
    no_gain = np.zeros(count, np.int64)
    dearest_rows = sum(-int(network.distances(no_gain, -1)[0]) for network in networks)
    shortfall, total = Score.unpacked(score)
    hard_weight = DEAREST
    if shortfall:
        hard_weight = dearest_rows + sum(int(charges.max()) for charges in soft) + unit
        total += shortfall * hard_weight
    if total >= min(DEAREST, HARD_PENALTY - 1):
        raise OutOfReachError
    sums, ranges = sums_of(limits, count, hard_weight)
    np.minimum(sums.charge, total, out=sums.charge)  # that much rules a roster out already
    yield 40 * len(limits)
    dearest = dearest_rows + total * (1 + len(spans))
    return Formulation(symbols, sums, shape, unit, hard_weight, dearest), Region(
        tuple(networks), ranges
    )


def _check_size(limits: list[Limit]) -> None:
    totals = sum(limit.high - limit.low + 1 for limit in limits)
    if totals > MOST_TOTALS or sum(len(limit.symbols) for limit in limits) > MOST_ENTRIES:
        raise OutOfReachError
