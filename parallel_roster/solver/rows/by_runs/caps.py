"""Mends a proposed row that has more of some shifts than the employee's caps allow.

The shortest path only prices caps. Where they are tight and the period is long, nearly every
proposal breaks one by a few shifts, and would lose most of its pieces for that.
"""

from parallel_roster.problem.roster import OFF
from parallel_roster.solver.rows.by_runs.feasibility import may_work, minutes_fit, succession_fits
from parallel_roster.solver.rows.by_runs.runs import Runs, working_cost
from parallel_roster.solver.rows.by_runs.tables import ContractTables
from parallel_roster.system.jit.arrays import Cells, Longs
from parallel_roster.system.jit.compiler import inlined, kernel
from parallel_roster.system.jit.lanes import INFINITY

# Caps are tight where they allow less than this many times what cover asks of some shift.
TIGHT_CAPS = 1.25
LONG_PERIOD_DAYS = 90  # on a shorter one, a proposal that breaks a cap is soon made up for
MENDED_CAP_STEP = 0.1  # of the usual step of a cap's price, at which a year's rows swing widely


def needs_mending(tables: ContractTables) -> bool:
    """Whether the period is long, and the caps on some shift are tight."""
    allowed = tables.caps[tables.serves, :OFF].mean(axis=0) * tables.employees
    asked = tables.required[:OFF].sum(axis=1)
    return tables.days >= LONG_PERIOD_DAYS and bool((allowed < TIGHT_CAPS * asked).any())


@inlined
def count_shifts(row: Cells, counts: Longs) -> None:
    """Writes how often the row has each choice."""
    for choice in range(len(counts)):
        counts[choice] = 0
    for cell in row:
        counts[cell] += 1


@kernel
def mend_caps(tables: ContractTables, runs: Runs, employee: int, row: Cells, counts: Longs) -> None:
    """Changes shifts that are over their caps into others, the cheapest change
    first, as far as the other rules allow. `counts` is of the row, and is kept up to date."""
    caps, minutes = tables.caps[employee], 0
    for shift in range(tables.shifts):
        minutes += counts[shift] * tables.minutes[shift]
    for shift in range(tables.shifts):
        while counts[shift] > caps[shift]:
            least, best_day, best_other, rest = INFINITY, -1, OFF, minutes - tables.minutes[shift]
            for day in range(tables.days):
                for other in range(tables.shifts if row[day] == shift else 0):
                    if (
                        counts[other] < caps[other]
                        and working_cost(runs, other, day) - working_cost(runs, shift, day) < least
                        and minutes_fit(tables, employee, rest + tables.minutes[other])
                        and may_work(tables, employee, day, other)
                        and succession_fits(tables, row, day, other)
                    ):
                        least = working_cost(runs, other, day) - working_cost(runs, shift, day)
                        best_day, best_other = day, other
            if best_day < 0:
                break
            row[best_day], minutes = best_other, rest + tables.minutes[best_other]
            counts[shift] -= 1
            counts[best_other] += 1
