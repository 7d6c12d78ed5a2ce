"""Turns the general engine's prices into a proof, by finding each employee's best own prices."""

from collections.abc import Iterator

import numpy as np

from parallel_roster.solver.model.general import GeneralTables
from parallel_roster.solver.proof.general_proof import GeneralAppraiser
from parallel_roster.solver.proof.proving import PART, Proving
from parallel_roster.solver.rows.by_graph.once import centre_on_even_pace, raise_relaxation
from parallel_roster.solver.rows.by_graph.search import Learning
from parallel_roster.solver.rows.by_graph.workspace import make_workspace
from parallel_roster.solver.rows.graphs.packing import SLOTS
from parallel_roster.solver.state.proof import DENOMINATOR, GeneralProof
from parallel_roster.system.jit.arrays import Floats

# For one employee: about 30 ms. Beyond it, the main counter is priced instead of counted.
MOST_COUNTING_STEPS = 5 * 10**7
# The counters' prices take this many steps in the first stage, and twice as many in each later one.
FIRST_STEPS = 24
STEPS_A_CALL = 24
FIRST_STEP, LAST_STEP = 0.5, 0.005  # in fine weights
HALVINGS = 16  # of the range in which the main counter's price is sought

_COUNTED, _SPAN_PRICES = PART + 1, PART + 2


class GeneralProving(Proving):
    """Its findings for an employee are their part, whether they are counted, and their prices."""

    def __init__(self, tables: GeneralTables, line: Floats, span: Floats, stage: int) -> None:
        super().__init__(tables.employees, _SPAN_PRICES + tables.ledgers.spans.shape[1])
        self._tables, self._span, self._steps = tables, span, FIRST_STEPS * 2**stage
        whole = np.rint(line[:, : tables.days].astype(np.float64) * DENOMINATOR).astype(np.int64)
        self.proof = GeneralProof(whole, self.findings[_SPAN_PRICES:].T, self.findings[_COUNTED])
        # Ranks keep the maximum of each finding, so prices that are only tried must stay apart.
        self._trial = GeneralProof(whole, *(np.zeros_like(part) for part in self.proof[1:]))
        self._appraiser = GeneralAppraiser(tables, self._trial)
        self._workspace = make_workspace(tables.graphs, tables.ledgers)

    def fractions(self, parts: list[int]) -> int:
        return self._appraiser.bound(parts)

    def rounded_up(self, fractions: int) -> int:
        return self._appraiser.rounded_up(fractions)

    def appraise(self, employee: int) -> Iterator[int | None]:
        prices = self._span[employee].copy()
        yield from self._price_others(employee, prices)
        is_counted = self._appraiser.counting_steps(employee) <= MOST_COUNTING_STEPS
        self._trial.counted[employee] = is_counted
        prices = prices[: self._trial.span.shape[1]]
        self._trial.span[employee] = np.rint(prices.astype(np.float64) * DENOMINATOR)
        if not is_counted:
            yield from self._price_main(employee)
        self.findings[_COUNTED:, employee] = is_counted, *self._trial.span[employee]
        yield self._appraiser.part(employee)

    def _price_others(self, employee: int, best: Floats) -> Iterator[None]:
        tables, work = self._tables, self._workspace
        work.steps.cell_cost[:] = tables.steering_cost[employee]
        work.steps.cell_cost[:, : tables.days] -= self._appraiser.earnings(employee) / DENOMINATOR
        centre_on_even_pace(tables.ledgers, work, employee)
        fading = (LAST_STEP / FIRST_STEP) ** (1 / self._steps)
        calls = range(0, self._steps, STEPS_A_CALL)
        has_others = tables.ledgers.facts[employee, SLOTS] > 1
        for done in calls if has_others else calls[:1]:
            first = Learning(FIRST_STEP * tables.scales.fine * fading**done, tables.scales.dearest)
            search = first, fading, STEPS_A_CALL * int(has_others), best.copy(), best
            raise_relaxation(tables.graphs, tables.ledgers, work, employee, *search)
            yield None

    def _price_main(self, employee: int) -> Iterator[None]:
        """The part is concave in the price, so its slope halves the range. All spans share it."""
        spans = self._appraiser.main_spans(employee)
        earnings = np.abs(self._appraiser.earnings(employee)).max()
        shortest = self._tables.ledgers.amounts[employee, :, 0].max() / 2
        high = int((earnings + self._tables.scales.coarse * DENOMINATOR) / max(shortest, 1))
        low = -high
        for _ in range(HALVINGS):
            middle, parts = (low + high) // 2, []
            for price in (middle + 1, middle):
                self._trial.span[employee, spans] = price
                parts.append(self._appraiser.part(employee))
                yield None
            low, high = (middle, high) if parts[0] > parts[1] else (low, middle)
