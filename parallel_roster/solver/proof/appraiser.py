"""What some prices prove, in whole numbers. It shares no arithmetic with the search.

At a price between -over and +under, a line costs at least the price for each person that it lacks,
or its negative for each one spare. So no roster costs less than the price of all that the lines
ask, plus each employee's *part*: their cheapest row, when every cell earns the prices of its lines.

An employee's limits may be priced too: a row then pays for what it uses, and is refunded the limit.
That can only lower the cost of a row that keeps them.
"""

import math
from collections.abc import Iterator
from itertools import chain
from typing import TYPE_CHECKING

import numpy as np

from parallel_roster.problem.costs import PackedCosts, cell_costs
from parallel_roster.problem.instance import Instance
from parallel_roster.problem.limits import HARD_PENALTY
from parallel_roster.problem.line_table import LineTable, make_line_table
from parallel_roster.solver.proof.contract_part import contract_part
from parallel_roster.solver.proof.fractions import LARGEST_TERM, in_fractions
from parallel_roster.solver.rows.choice import has_contract_alone
from parallel_roster.solver.state.proof import DENOMINATOR, Proof
from parallel_roster.system.jit.arrays import Longs

if TYPE_CHECKING:
    from parallel_roster.solver.proof.graph_part import GraphParts


class Appraiser:
    """Works out what a proof is worth. `graphs` serves those whom it does not mark `by_runs`.

    `costs` are the instance's cell costs and its line table, if the caller has them already.
    """

    def __init__(
        self,
        instance: Instance,
        proof: Proof,
        graphs: "GraphParts | None",
        costs: tuple[PackedCosts, LineTable] | None = None,
    ) -> None:
        self._instance, self._proof, self._graphs = instance, proof, graphs
        costs = costs or (PackedCosts.pack(cell_costs(instance)), make_line_table(instance))
        self._cell_cost, self._lines = costs
        lines, staff = self._lines, range(len(instance.employees))
        most_lines = max(lines.holds_of(lines.memberships(e)).sum((0, 1)).max() for e in staff)
        widest = LARGEST_TERM // max(1, int(most_lines))
        low, high = (np.minimum(in_fractions(w), widest) for w in (lines.over, lines.under))
        self._price = price = np.clip(proof.line, -low, high)
        asked = int((price.astype(object) * np.where(price > 0, lines.least, lines.most)).sum())
        self._cheapest_cells = self._cell_cost.table.min(axis=1)[self._cell_cost.place]
        self._base = asked + DENOMINATOR * int(self._cheapest_cells.sum())

    def cell_prices(self, employee: int) -> Longs:
        """By choice and day: what a cell costs above the day's cheapest, less what it earns."""
        lines, days, own = self._lines, self._instance.days, self._lines.memberships(employee)
        cost = in_fractions(self._cell_cost.of(employee) - self._cheapest_cells[employee])
        numbers, signs = lines.line[own], lines.sign[own]
        for member, lag, cell in np.argwhere(lines.holds_of(own)).tolist():
            cost[cell, : days - lag] -= signs[member] * self._price[numbers[member], lag:]
        return cost

    def part(self, employee: int, cell_prices: Longs) -> Iterator[int | None]:
        """Yields None now and then, so that the caller can pause, and last the employee's part."""
        if self._proof.by_runs[employee] or self._graphs is None:
            yield from contract_part(self._instance, self._proof, employee, cell_prices)
        else:
            yield self._graphs.part(self._proof, employee, cell_prices)

    def bound(self, parts: list[int]) -> int:
        """From everyone's part, in the prices' fractions. `rounded_up` makes it a cost."""
        return max(0, self._base + sum(parts))

    def rounded_up(self, fractions: int) -> int:
        """The least cost that a roster can have: costs are multiples of the weights' divisor."""
        lines = [w[w != HARD_PENALTY] for w in (self._lines.under, self._lines.over)]
        step, of_rules = 0, self._graphs.weights() if self._graphs else ()
        for weights in chain(lines, of_rules, [self._cell_cost.table]):
            if (step := math.gcd(step, int(np.gcd.reduce(weights.ravel())))) == 1:
                break
        return step and step * -(-fractions // (step * DENOMINATOR))


def proven_bound(instance: Instance, proof: Proof) -> int:
    """No roster that keeps every hard rule costs less than this."""
    by_runs, graphs = (proof.by_runs > 0) & has_contract_alone(instance), None
    if not by_runs.all():  # only these need Numba
        from parallel_roster.solver.proof.graph_part import GraphParts
        from parallel_roster.solver.rows.graphs.packing import make_graph_tables

        graphs = GraphParts(make_graph_tables(instance, ~by_runs))
    appraiser = Appraiser(instance, proof._replace(by_runs=by_runs.astype(np.int64)), graphs)
    staff = range(len(instance.employees))
    parts = [
        part
        for index in staff
        for part in appraiser.part(index, appraiser.cell_prices(index))
        if part is not None
    ]
    return appraiser.rounded_up(appraiser.bound(parts))
