"""What rosters are ranked by: first their shortfall, and then their cost."""

from typing import NamedTuple, Self

from parallel_roster.problem.instance import Instance
from parallel_roster.problem.limits import HARD_PENALTY
from parallel_roster.problem.rules.base import SharedRule


class Score(NamedTuple):
    """The units by which a roster misses hard rules between people, and its total cost."""

    shortfall: int
    total: int

    def __str__(self) -> str:
        missed = f" (hard rules missed by {self.shortfall:,})" if self.shortfall else ""
        return f"{self.total:,}{missed}"

    @property
    def packed(self) -> int:
        """As one number, for the exact search. A total that does not fit is beyond its reach."""
        return self.shortfall * HARD_PENALTY + min(self.total, HARD_PENALTY - 1)

    @classmethod
    def unpacked(cls, number: int) -> Self:
        """The score that is `packed` as this."""
        return cls(*divmod(number, HARD_PENALTY))


def can_fall_short(instance: Instance) -> bool:
    """Whether any rule between people is hard."""
    return any(
        (line.least and line.under is None) or (line.most is not None and line.over is None)
        for rule in instance.stated
        if isinstance(rule, SharedRule)
        for line in rule.lines(instance)
    )
