"""Turns the fast engine's prices into a proof, by pricing or counting each employee's totals."""

from collections.abc import Iterator

import numpy as np

from parallel_roster.problem.instance import Instance
from parallel_roster.problem.roster import OFF
from parallel_roster.solver.proof.cheapest import counting_steps
from parallel_roster.solver.proof.proof import Appraiser, rounded_up
from parallel_roster.solver.proof.proving import PART, Proving
from parallel_roster.solver.proof.totals import make_paths, price_totals
from parallel_roster.solver.rows.by_runs.planner import make_planner
from parallel_roster.solver.rows.by_runs.tables import Tables
from parallel_roster.solver.state.proof import DENOMINATOR, Proof
from parallel_roster.system.jit.arrays import Floats

# For one employee: about 20 ms. Beyond it, minutes and weekends are priced instead of counted.
MOST_COUNTING_STEPS = 2 * 10**7

_MINUTE = PART + 1  # then come the price of a weekend, and whether both are counted


class ContractProving(Proving):
    """For an instance that has only the benchmark's rules."""

    def __init__(self, instance: Instance, tables: Tables, cover: Floats, cap: Floats) -> None:
        super().__init__(tables.employees, _MINUTE + 3)
        self._instance, self._tables, self._planner = instance, tables, make_planner(tables)
        self._cover, self._cap, self._paths = cover, cap, make_paths(tables)
        whole_cover, whole_cap = (
            np.rint(prices.astype(np.float64) * DENOMINATOR).astype(np.int64)
            for prices in (cover[:, : tables.days], cap)
        )
        self.proof = Proof(whole_cover, whole_cap, *self.findings[_MINUTE:])
        self._appraiser = Appraiser(instance, self.proof)

    def appraise(self, employee: int) -> Iterator[int | None]:
        steps = counting_steps(self._instance, self._instance.employees[employee])
        counted = steps <= MOST_COUNTING_STEPS
        minute, weekend = (0.0, 0.0) if counted else self.price_totals(employee)
        prices = round(minute * DENOMINATOR), round(weekend * DENOMINATOR)
        self.findings[_MINUTE:, employee] = *prices, counted
        return self._appraiser.part(employee)

    def fractions(self, parts: list[int]) -> int:
        return self._appraiser.bound(parts)

    def rounded_up(self, fractions: int) -> int:
        return rounded_up(self._instance, fractions)

    def price_totals(self, index: int) -> tuple[float, float]:
        """The prices of one employee's minutes and weekends that help the bound most."""
        cell_cost = self._planner.runs.cell_cost
        cell_cost[:] = self._tables.request[index, :OFF] - self._cover + self._cap[index, :, None]
        largest = float(np.abs(cell_cost).max())
        return price_totals(self._tables, self._planner, self._paths, index, largest)
