"""What the interface hands back."""

from dataclasses import dataclass, field
from typing import TYPE_CHECKING

from parallel_roster.problem.mending.replanning import Change
from parallel_roster.problem.validator import Violation

if TYPE_CHECKING:
    from parallel_roster.checkpoint.file import Checkpoint

# By employee: for each day, the name of a shift, or None for a day off.
Roster = dict[str, list[str | None]]


@dataclass(frozen=True, kw_only=True)
class Progress:
    """How far a search has come. Here the cost includes any change penalty.

    While the best roster misses a hard rule between people, it is not `feasible` and has no bound.
    """

    seconds: float
    sweeps: int
    cost: int
    lower_bound: int | None
    feasible: bool = True


@dataclass(frozen=True, kw_only=True)
class Result:
    """The best roster found. The bound and the gap are for `total`.

    If it misses hard rules between people, such as cover, `violations` lists where, and there is
    no bound or gap. `rule_costs` divides `cost` by the names of the rules. `balances` holds, by
    person, what to give as `carried` in the next period, for the `fair` rules, and
    `hour_balances` the minutes by which each is ahead of their contract.
    """

    roster: Roster = field(repr=False)
    cost: int
    change_penalty: int
    changes: list[Change] = field(repr=False)
    lower_bound: int | None
    gap: float | None
    stop_reason: str
    seconds: float
    sweeps: int
    violations: tuple[Violation, ...] = ()
    rule_costs: dict[str, int] = field(default_factory=dict, repr=False)
    balances: dict[str, dict[str, int]] = field(default_factory=dict, repr=False)
    hour_balances: dict[str, int] = field(default_factory=dict, repr=False)
    _run: "Checkpoint" = field(repr=False, compare=False)

    @property
    def feasible(self) -> bool:
        """Whether the roster keeps every hard rule."""
        return not self.violations

    @property
    def total(self) -> int:
        """What the search minimises: the cost plus the penalty for changes."""
        return self.cost + self.change_penalty
