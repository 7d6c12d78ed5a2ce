"""Who could take a shift that is short of people, or someone's duty, and at what cost."""

from collections.abc import Iterator
from itertools import combinations
from typing import NamedTuple

from parallel_roster.problem.instance import OFF, Instance
from parallel_roster.problem.mending.facts import as_it_stands
from parallel_roster.problem.mending.replanning import Change
from parallel_roster.problem.mending.trials import Edits, Trials
from parallel_roster.problem.roster import RosterArray
from parallel_roster.problem.validator import Violation, check

TAKE, ADD, MOVE, SWAP = KINDS = "take", "add", "move", "swap"


class Option(NamedTuple):
    """One way to get the shift worked by `employee`. The roster's cost is then `cost`.

    Its `kind` says whether they take it on a free day, add it to their duty of that day, move to it
    from that duty, or swap: give one of their own duties to the person whose duty they take.
    """

    employee: str
    kind: str
    changes: tuple[Change, ...]
    cost: int


class Takers(NamedTuple):
    """The `options`, cheapest first. `refusals` has a rule in the way of each who has none."""

    cost: int  # of the roster as it is
    options: list[Option]
    refusals: dict[str, Violation]


def takers_of(
    instance: Instance,
    roster: RosterArray,
    day: int,
    duty: int,
    giver: int | None = None,
    first_day: int = 0,
) -> Takers:
    """`duty` is a cell. With a `giver`, it is theirs or a part of it, and swaps are tried too.

    No swap reaches back before `first_day`.
    """
    judged, rows = as_it_stands(instance, roster), roster.tolist()
    trials, cost = Trials(judged, rows), check(judged, roster).cost
    ways = _Ways(instance, rows, day, duty, giver)
    options, refusals = [], {}
    for index, employee in enumerate(instance.employees):
        if index == giver:
            continue
        tried = [(kind, edits, trials.judge(edits)) for kind, edits in ways.of(index, first_day)]
        options += [
            Option(employee.name, kind, tuple(_changes(instance, rows, edits)), cost + outcome.rise)
            for kind, edits, outcome in tried
            if outcome.obstacle is None
        ]
        if not tried:
            detail = f"works {instance.shift_name(rows[index][day])} already"
            refusals[employee.name] = Violation(employee.name, day, "on duty", detail)
        elif all(obstacles := [outcome.obstacle for _, _, outcome in tried]) and obstacles[0]:
            refusals[employee.name] = obstacles[0]
    options.sort(key=lambda option: (option.cost, len(option.changes), KINDS.index(option.kind)))
    return Takers(cost, options, refusals)


def with_option(instance: Instance, roster: RosterArray, option: Option) -> RosterArray:
    """A copy of the roster in which the option is made."""
    cells = {instance.shift_name(cell): cell for cell in (*instance.work, OFF)}
    made = roster.copy()
    for change in option.changes:
        made[instance.index_of[change.employee], change.day] = cells[change.new]
    return made


class _Ways:
    """The edits by which someone could come to work the duty."""

    def __init__(
        self, instance: Instance, rows: list[list[int]], day: int, duty: int, giver: int | None
    ) -> None:
        self._instance, self._rows, self._day, self._duty = instance, rows, day, duty
        self._giver = giver
        self._by_parts = {frozenset(instance.parts_of(c)): c for c in (*instance.work, OFF)}

    def of(self, taker: int, first_day: int) -> Iterator[tuple[str, Edits]]:
        """The plainest comes first. Of a combination, any of the duties may be given up."""
        day, giver, duty = self._day, self._giver, self._parts(self._duty)
        own, given = self._parts(self._rows[taker][day]), dict[int, dict[int, int]]()
        left = frozenset() if giver is None else self._parts(self._rows[giver][day]) - duty
        if duty <= own or left not in self._by_parts:
            return
        if giver is not None:
            given = {giver: {day: self._by_parts[left]}}
        if (joined := self._joined(own, duty)) is not None:
            yield ADD if own else TAKE, {taker: {day: joined}, **given}
        for dropped in _some_of(own):
            if (moved := self._joined(own - dropped, duty)) is not None:
                yield MOVE, {taker: {day: moved}, **given}
                if giver is not None and (back := self._joined(left, dropped)) is not None:
                    yield SWAP, {giver: {day: back}, taker: {day: moved}}
        if giver is None or joined is None:
            return
        for other in (other for other in range(first_day, self._instance.days) if other != day):
            theirs = self._parts(self._rows[taker][other])
            for returned in _some_of(theirs):
                back = self._joined(self._parts(self._rows[giver][other]), returned)
                if back is not None and (kept := self._by_parts.get(theirs - returned)) is not None:
                    edits = {giver: given[giver] | {other: back}, taker: {day: joined, other: kept}}
                    yield SWAP, edits

    def _parts(self, cell: int) -> frozenset[int]:
        return frozenset(self._instance.parts_of(cell))

    def _joined(self, one: frozenset[int], other: frozenset[int]) -> int | None:
        """The cell that holds both, if there is one."""
        return None if one & other else self._by_parts.get(one | other)


def _some_of(parts: frozenset[int]) -> Iterator[frozenset[int]]:
    sizes = range(1, len(parts) + 1)
    return (frozenset(some) for size in sizes for some in combinations(sorted(parts), size))


def _changes(instance: Instance, rows: list[list[int]], edits: Edits) -> Iterator[Change]:
    for employee, cells in sorted(edits.items(), key=lambda pair: pair[0]):
        for day, cell in sorted(cells.items()):
            old, new = map(instance.shift_name, (rows[employee][day], cell))
            yield Change(instance.employees[employee].name, day, old, new)
