"""The first roster: each employee's planned row, mended if need be; or else a quick row; or a
surer and slower one where that fails."""

from functools import partial

import numpy as np

from parallel_roster.parallel.communicator import Communicator, on_rank_zero
from parallel_roster.problem.instance import Employee, Instance
from parallel_roster.problem.roster import RosterArray, empty_roster
from parallel_roster.problem.screening.shortage import is_plainly_impossible
from parallel_roster.solver.encoding import Encoding
from parallel_roster.solver.rows.graphs.models import Poll, no_poll
from parallel_roster.solver.start.contract_rows import ContractRows, is_feasible
from parallel_roster.solver.start.graph_rows import GraphRows
from parallel_roster.solver.state.settings import PAPER_METHODS, Settings
from parallel_roster.system.jit.arrays import Cells
from parallel_roster.system.jit.chance import mix


def build_start(
    instance: Instance,
    encoding: Encoding,
    settings: Settings,
    world: Communicator,
    batch: int = 1,
    poll: Poll = no_poll,
) -> RosterArray:
    """A roster whose rows keep their hard rules. Raises InfeasibleError if someone can have none.

    The ranks build a batch of rows at once, against the rows before them. Rank 0 finds those that
    they could not. It calls `poll` often, with the name of the employee in hand, which may raise.
    """
    builder = _Builder(instance, encoding, settings, poll)
    for first in range(0, len(instance.employees), batch):
        employees, rows = range(first, min(first + batch, len(instance.employees))), {}
        for employee in employees[world.rank :: world.size]:
            began = world.profile.now()
            rows[employee] = builder.quick_row(employee)
            world.profile.charge("evaluating", began)
        rows = {employee: row for part in world.collect(rows) for employee, row in part.items()}
        for employee, row in on_rank_zero(world, partial(builder.complete, rows)).items():
            builder.place(employee, row)
    on_rank_zero(world, builder.require_all_rows)
    return builder.roster


class _Builder:
    def __init__(
        self,
        instance: Instance,
        encoding: Encoding,
        settings: Settings,
        poll: Poll,
    ) -> None:
        self._instance, self._seed, self._poll = instance, settings.seed, poll
        mends_caps = settings.method not in PAPER_METHODS
        self.roster, (self._by_runs, contracts, graphs) = empty_roster(instance), encoding.rows
        self._contract_rows = contracts and ContractRows(instance, contracts, mends_caps)
        self._graph_rows = graphs and GraphRows(instance, encoding, graphs)
        self._impossible: list[Employee] = []

    def place(self, employee: int, row: Cells) -> None:
        """Later rows are built against it."""
        self.roster[employee] = row
        if self._contract_rows:
            self._contract_rows.place(employee, row)
        if self._graph_rows:
            self._graph_rows.place(employee, row)

    def quick_row(self, employee: int) -> Cells | None:
        """Leaves the board as it was."""
        person = self._instance.employees[employee]
        if is_plainly_impossible(self._instance, person):
            return None
        planned = np.array(person.planned, np.int16)
        if person.planned and is_feasible(self._instance, employee, planned):
            return planned
        rows = self._contract_rows if self._by_runs[employee] else self._graph_rows
        assert rows is not None
        return rows.quick_row(employee, mix(self._seed, employee))

    def complete(self, rows: dict[int, Cells | None]) -> dict[int, Cells]:
        """Finds the missing rows, and notes who can have none."""
        found = {}
        for employee, row in sorted(rows.items()):
            person = self._instance.employees[employee]
            self._poll(person.name)
            if row is None and not is_plainly_impossible(self._instance, person):
                from parallel_roster.solver.rows.by_program.search import (
                    find_row,  # HiGHS is seldom needed
                )

                row = find_row(self._instance, person, partial(self._poll, person.name))
            if row is None:
                self._impossible.append(person)
            else:
                found[employee] = row
        return found

    def require_all_rows(self) -> None:
        if self._impossible:
            from parallel_roster.solver.start.impossible import no_roster  # HiGHS is seldom needed

            raise no_roster(self._instance, self._impossible, self._poll)
