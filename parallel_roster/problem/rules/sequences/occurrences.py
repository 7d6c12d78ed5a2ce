"""Limits on how often some patterns occur."""

from collections.abc import Iterator
from dataclasses import dataclass

from parallel_roster.problem.core import OFF, Employee, Problem
from parallel_roster.problem.days import Days
from parallel_roster.problem.rules.base import Breach, Row, RowRule
from parallel_roster.problem.rules.employment import excused_days
from parallel_roster.problem.rules.forms import Penalty, RowForm, SequenceCharge, Span, SpanCounter
from parallel_roster.problem.rules.sequences.pattern import Motif, MotifFinder
from parallel_roster.problem.rules.wording import listed, range_words


@dataclass(frozen=True, kw_only=True)
class Occurrences(RowRule):
    """All `patterns` together occur from `min` to `max` times, wholly within the period.

    Each occurrence too few or too many is charged, or their square, or with `flat` any miss once.
    Where there is no minimum, one that begins or ends on a sick day passes.
    """

    kind = "occurrences"

    patterns: tuple[Motif, ...]
    min: int | None = None
    max: int | None = None
    squared: bool = False
    flat: bool = False

    @property
    def looks_back(self) -> int:
        return 0

    def breaches(self, instance: Problem, employee: Employee, row: Row) -> Iterator[Breach]:
        found = [days for motif in self.patterns for days in motif.occurrences((), row)]
        if not self.min and (excused := excused_days(instance, employee)):
            found = [days for days in found if days[0] not in excused and days[-1] not in excused]
        if self.max is not None and len(found) > self.max:
            amount, limit = len(found) - self.max, f"at most {self.max:,} allowed"
        elif self.min and len(found) < self.min:
            amount, limit = self.min - len(found), f"at least {self.min:,} needed"
        else:
            return
        detail = f"has {len(found):,} of {self._what(instance)}, {limit}"
        days = found[0] if len(found) == 1 and self.max == 0 else range(0)
        amount = 1 if self.flat else amount**2 if self.squared else amount
        yield Breach(days, amount, self.cost, detail)

    def forms(self, instance: Problem, employee: Employee) -> Iterator[RowForm]:
        excused = {} if self.min else excused_days(instance, employee)
        motifs = tuple(motif.beginning(range(instance.days), excused) for motif in self.patterns)
        if self.charges_each:
            yield SequenceCharge(MotifFinder(motifs), self.cost)
            return
        choices, penalty = (*range(len(instance.shifts)), OFF), self.penalty(instance)
        days = sorted({day for motif in motifs for day in motif.days.single}) or [0]
        end = min(instance.days, days[-1] + max(len(motif.cells) for motif in motifs))
        if all(len(motif.cells) == 1 and motif.days == motifs[0].days for motif in motifs):
            amounts = tuple(sum(cell in motif.cells[0] for motif in motifs) for cell in choices)
            spans = (Span(days[0], end, self.min, self.max),)
            yield SpanCounter(amounts, motifs[0].days, spans, penalty, penalty)
        else:  # the span begins a day early, since a feed adds nothing on the first
            spans = (Span(days[0] - 1, end, self.min, self.max),)
            yield SpanCounter(
                (0,) * len(choices), Days(), spans, penalty, penalty, MotifFinder(motifs)
            )

    @property
    def charges_each(self) -> bool:
        """Whether every occurrence costs the same, so that they need not be counted."""
        return self.max == 0 and not self.min and not ((self.squared or self.flat) and self.cost)

    def penalty(self, instance: Problem) -> Penalty:
        """A flat cost is charged by a unit so large that no miss starts a second one."""
        widest_miss = max(self.min or 0, len(self.patterns) * instance.days)
        return Penalty(self.cost, self.squared, widest_miss if self.flat else 1)

    def words(self, instance: Problem) -> str:
        return f"{range_words(self.min, self.max)} of {self._what(instance)}"

    def _what(self, instance: Problem) -> str:
        return listed([f"({motif.words(instance)})" for motif in self.patterns], "or")
