"""Takes the search's scores apart again, so that nobody is shown one as a cost."""

from typing import NamedTuple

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


def split_score(instance: Instance, score: int) -> Score:
    """The two parts of what `score_of` gives for a roster of the instance."""
    if score < HARD_PENALTY or not can_fall_short(instance):
        return Score(0, score)
    return Score(*divmod(score, HARD_PENALTY))


def cost_bound(instance: Instance, bound: int | None) -> int | None:
    """A lower bound on the score as one on the cost, or None if it speaks of the shortfall."""
    is_of_shortfall = bound is not None and bound >= HARD_PENALTY // 2 and can_fall_short(instance)
    return None if is_of_shortfall else bound


def can_fall_short(instance: Instance) -> bool:
    """Whether any rule between people is hard. If none is, every score is a cost."""
    return any(
        (line.least and line.under is None) or (line.most is not None and line.over is None)
        for rule in instance.stated
        if isinstance(rule, SharedRule)
        for line in rule.lines(instance)
    )
