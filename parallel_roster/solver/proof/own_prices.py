"""Finds the prices of an employee's own limits that give their part of a bound its highest value.

An error here can only weaken a bound, since the appraiser works the part out again.
"""

from collections.abc import Iterator

import numpy as np

from parallel_roster.problem.contracts import contracts_of
from parallel_roster.problem.instance import Instance
from parallel_roster.solver.guided.schedule import curve
from parallel_roster.solver.model.scales import Scales
from parallel_roster.solver.proof.contract_part import counting_steps
from parallel_roster.solver.proof.graph_part import GraphParts
from parallel_roster.solver.proof.totals import make_paths, price_totals
from parallel_roster.solver.rows.by_graph.once import centre_on_even_pace, raise_relaxation
from parallel_roster.solver.rows.by_graph.workspace import make_graph_search
from parallel_roster.solver.rows.by_runs.corridor import make_corridor
from parallel_roster.solver.rows.by_runs.runs import make_runs
from parallel_roster.solver.rows.by_runs.tables import ContractTables
from parallel_roster.solver.state.proof import DENOMINATOR, Proof
from parallel_roster.system.jit.arrays import Floats, Longs
from parallel_roster.system.jit.lanes import INFINITY, aligned, padded

# For one employee, about 25 ms in either way. Beyond it, totals are priced instead of counted.
MOST_CONTRACT_STEPS, MOST_GRAPH_STEPS = 5 * 10**6, 5 * 10**7
# A contract gets so many times as much in each of the next few stages. Prices are better by then,
# which spares nearly all of those steps.
STEPS_GROWTH, GROWING_STAGES = 10, 3
# The counters' prices take this many steps in the first stage, and twice as many in each later one.
FIRST_STEPS = 24
STEPS_A_CALL = 24
FIRST_STEP, LAST_STEP = 0.5, 0.005  # in fine weights
HALVINGS = 16  # of the range in which the main counter's price is sought


class ContractPricer:
    """Prices a contract's minutes and weekends, and decides whether they are counted too."""

    def __init__(self, instance: Instance, tables: ContractTables, stage: int) -> None:
        self._most_steps = MOST_CONTRACT_STEPS * STEPS_GROWTH ** min(stage, GROWING_STAGES)
        self._instance, self._tables, self._runs = instance, tables, make_runs(tables)
        self._corridor, self._paths = make_corridor(tables, self._runs), make_paths(tables)

    def price(self, proof: Proof, employee: int, cell_prices: Longs) -> Iterator[None]:
        """Writes the employee's prices into the proof, and yields now and then."""
        contract = contracts_of(self._instance).of[employee]
        steps = counting_steps(self._instance, contract)
        proof.counted[employee] = steps <= self._most_steps
        self._runs.cell_cost[:, : self._tables.days] = cell_prices / DENOMINATOR
        self._runs.cap_price[:] = proof.cap[employee] / DENOMINATOR
        minute, weekend = (round(p * DENOMINATOR) for p in self.price_totals(employee))
        proof.minute[employee], proof.weekend[employee] = minute, weekend
        yield None

    def price_totals(self, employee: int) -> tuple[float, float]:
        """The prices of a minute and of a weekend, at the costs of the cells in hand."""
        runs = self._runs
        largest = float(
            np.abs(runs.cell_cost[:-1] - runs.cell_cost[-1] + runs.cap_price[:, None]).max()
        )
        return price_totals(self._tables, runs, self._corridor, self._paths, employee, largest)


class GraphPricer:
    """Prices the counters of a graph, from where the ascent left them in the `own` prices."""

    def __init__(self, parts: GraphParts, own: Floats, scales: Scales, stage: int) -> None:
        self._parts, self._tables, self._own, self._scales = parts, parts.tables, own, scales
        _, choices, days = parts.tables.is_banned.shape
        self._search = make_graph_search(
            parts.tables, aligned((choices, padded(days)), 0), scales.dearest
        )
        self._steps = scales.fine * curve(
            np.linspace(0, 1, FIRST_STEPS * 2**stage), FIRST_STEP, LAST_STEP
        )

    def price(self, proof: Proof, employee: int, cell_prices: Longs) -> Iterator[None]:
        """Writes the employee's prices into the proof, and yields now and then."""
        place, prices = self._tables.place[employee], self._own[employee].copy()
        yield from self._price_others(place, cell_prices, prices)
        proof.counted[employee] = self._parts.counting_steps(place) <= MOST_GRAPH_STEPS
        spans = prices[: proof.span.shape[1]]
        proof.span[employee] = np.rint(spans.astype(np.float64) * DENOMINATOR)
        if not proof.counted[employee]:
            yield from self._price_main(proof, employee, cell_prices)

    def _price_others(self, place: int, cell_prices: Longs, best: Floats) -> Iterator[None]:
        costs = np.where(self._tables.is_banned[place], INFINITY, cell_prices / DENOMINATOR)
        self._search.steps.cell_cost[:, : costs.shape[1]] = costs
        centre_on_even_pace(self._search, place)
        has_others = self._tables.counters.facts[place].slots > 1  # than the main counter
        for steps in self._steps.reshape(-1, STEPS_A_CALL) if has_others else [np.zeros(0)]:
            raise_relaxation(self._search, place, steps, best.copy(), best)
            yield None

    def _price_main(self, proof: Proof, employee: int, cell_prices: Longs) -> Iterator[None]:
        """The part is concave in the price, so its slope halves the range. All spans share it."""
        place = self._tables.place[employee]
        spans = self._parts.main_spans(place)
        shortest = self._tables.counters.amounts[place, ..., 0].max() / 2
        dearest = np.abs(cell_prices).max() + self._scales.coarse * DENOMINATOR
        high = int(dearest / max(shortest, 1))
        low = -high
        for _ in range(HALVINGS):
            middle, parts = (low + high) // 2, []
            for price in (middle + 1, middle):
                proof.span[employee, spans] = price
                parts.append(self._parts.part(proof, employee, cell_prices))
                yield None
            low, high = (middle, high) if parts[0] > parts[1] else (low, middle)
