"""An instance as a CP-SAT model: a literal for each cell, clauses for sequences, sums for totals.

A hard rule is a constraint, also between people. The objective is the validator's total.
"""

from collections import defaultdict
from collections.abc import Hashable, Iterable, Sequence
from itertools import pairwise

from ortools.sat.python import cp_model

from parallel_roster.problem.costs import lines_of
from parallel_roster.problem.instance import OFF, SATURDAY, Instance
from parallel_roster.problem.roster import RosterArray, empty_roster
from parallel_roster.problem.rules.absence import study_of
from parallel_roster.problem.rules.forms import (
    Automaton,
    CellCharge,
    Line,
    Penalty,
    RowForm,
    SequenceCharge,
    SpanCounter,
    Weight,
)
from parallel_roster.problem.rules.own import rules_of
from parallel_roster.problem.rules.sequences.occurrences import Occurrences
from parallel_roster.problem.rules.sequences.pattern import Motif, Pattern
from parallel_roster.problem.rules.sequences.run import Run
from parallel_roster.problem.rules.sequences.succession import Successions
from parallel_roster.problem.rules.sequences.weekends_in_a_row import WeekendsInARow
from parallel_roster.problem.rules.total import Total
from parallel_roster.problem.terms import contract_of

Expr = cp_model.LinearExpr
Literal = cp_model.LiteralT  # or a bool, for what is known beforehand
MOST_TANGENTS = 100  # of a square; a longer one is left to CP-SAT's own product


def negated(literal: Literal) -> Literal:
    """The opposite literal."""
    return not literal if isinstance(literal, bool) else ~literal


class RosterModel:
    """The model of a whole instance."""

    def __init__(self, instance: Instance) -> None:
        self.instance, self.model, self.costs = instance, cp_model.CpModel(), []
        self.rows = [RowModel(self, index) for index in range(len(instance.employees))]
        for row in self.rows:
            row.add_rules()
        for line in lines_of(instance):
            self._add_line(line)
        self.model.minimize(Expr.sum(self.costs))

    def roster(self, solver: cp_model.CpSolver) -> RosterArray:
        """The solver's best solution."""
        roster = empty_roster(self.instance)
        for employee, row in enumerate(self.rows):
            for day, today in enumerate(row.cells):
                roster[employee, day] = next(c for c in today if solver.boolean_value(today[c]))
        return roster

    def forbid(self, literals: Sequence[Literal], weight: Weight) -> None:
        """Rules out that all the literals hold, or charges `weight` for it."""
        if weight == 0 or any(literal is False for literal in literals):
            return
        unknown = [literal for literal in literals if literal is not True]
        if weight is None:
            self.model.add_bool_or([~literal for literal in unknown])
        elif len(unknown) <= 1:
            self.costs.append(weight * (unknown[0] if unknown else 1))
        else:
            missed = self.model.new_bool_var("")
            self.model.add_bool_or([missed, *(~literal for literal in unknown)])
            self.costs.append(weight * missed)

    def any_of(self, literals: Iterable[Literal]) -> Literal:
        """A literal that holds just when one of these does."""
        possible = [literal for literal in literals if literal is not False]
        if not possible or any(literal is True for literal in possible):
            return bool(possible)
        if len(possible) == 1:
            return possible[0]
        self.model.add_max_equality(either := self.model.new_bool_var(""), possible)
        return either

    def limit(
        self,
        total: Expr,
        largest: int,
        limits: tuple[int | None, int | None],
        under: Penalty,
        over: Penalty,
    ) -> None:
        """Keeps a sum that is at most `largest` within its limits, or charges for what is outside.

        A sum that has a minimum is never negative.
        """
        least, most = limits
        is_linear = all(side.weight and side == Penalty(side.weight) for side in (under, over))
        if least is not None and least == most and is_linear:
            missing = self.model.new_int_var(0, max(0, least), "")
            spare = self.model.new_int_var(0, max(0, largest - most), "")
            self.model.add(total + missing - spare == least)
            self.costs += [under.weight * missing, over.weight * spare]
            return
        if least is not None and least > 0:
            self._charge_excess(least - total, least, under)
        if most is not None and most < largest:
            self._charge_excess(total - most, largest - most, over)

    def _charge_excess(self, excess: Expr, largest: int, penalty: Penalty) -> None:
        model, most_units = self.model, -(-largest // penalty.unit)
        if penalty.weight is None:
            model.add(excess <= 0)
            return
        charged = units = model.new_int_var(0, most_units, "")
        model.add(excess <= penalty.unit * units)
        if penalty.squared:
            charged = model.new_int_var(0, most_units**2, "")
            for at in range(min(most_units, MOST_TANGENTS)):
                model.add(charged >= (2 * at + 1) * units - at * (at + 1))
            if most_units > MOST_TANGENTS:
                model.add_multiplication_equality(charged, [units, units])
        self.costs.append(penalty.weight * charged)

    def _add_line(self, line: Line) -> None:
        for day in line.days:
            added, subtracted = (
                [
                    there
                    for employee in staff
                    for when, cells in (
                        (day, line.partner_cells if employee in line.partners else line.cells),
                        (day - 1, line.cells_before),
                    )
                    if when >= 0 and (there := self.rows[employee].has(when, cells)) is not False
                ]
                for staff in (line.added, line.subtracted)
            )
            total, limits = Expr.sum(added) - Expr.sum(subtracted), (line.least, line.most)
            self.limit(total, len(added), limits, Penalty(line.under), Penalty(line.over))


class RowModel:
    """One employee's cells and rules. Days before day 0 are those of their history."""

    def __init__(self, whole: RosterModel, index: int) -> None:
        self._whole, self._instance, self._model = whole, whole.instance, whole.model
        self._employee = employee = whole.instance.employees[index]
        self._earliest, self._end = -len(employee.history), whole.instance.days
        contract = contract_of(whole.instance, employee)
        self._allowed = [shift for shift, cap in enumerate(contract.caps) if cap > 0]
        self._known: dict[tuple[int, frozenset[int]], Literal] = {}
        self.cells: list[dict[int, Literal]] = []  # for each day, those that are possible
        for day in range(self._end):
            shifts = [] if day in contract.days_off else self._allowed
            self.cells.append({cell: self._model.new_bool_var("") for cell in (*shifts, OFF)})
            self._model.add_exactly_one(self.cells[-1].values())

    def has(self, day: int, cells: frozenset[int]) -> Literal:
        """Whether the day holds one of the cells. A day of which nothing is known does not."""
        if not 0 <= day < self._end:
            return self._earliest <= day < 0 and self._employee.history[day] in cells
        today = self.cells[day]
        inside = cells.intersection(today)
        if len(inside) in (0, len(today)):
            return bool(inside)
        if len(inside) == 1:
            return today[min(inside)]
        if len(inside) == len(today) - 1:
            return ~today[min(today.keys() - inside)]
        if (day, inside) not in self._known:
            self._known[day, inside] = literal = self._model.new_bool_var("")
            self._model.add_exactly_one([~literal, *(today[cell] for cell in sorted(inside))])
        return self._known[day, inside]

    def add_rules(self) -> None:
        """Adds the employee's rules and change penalty."""
        instance, employee, forbid = self._instance, self._employee, self._whole.forbid
        for day, cell in enumerate(employee.planned):
            forbid([negated(self.has(day, frozenset({cell})))], instance.change_penalty)
        for rule in rules_of(instance, employee):
            match rule:
                case _ if (
                    pairs := rule.successions(instance)
                ) is not None and not employee.history:
                    self._add_pairs(pairs, rule.cost)
                case Successions():
                    self._add_successions(rule.not_followed_by)
                case Run():
                    self._add_run(rule)
                case Pattern() if not study_of(instance, employee):
                    for literals in self._places(Motif(rule.cells, rule.days), self._earliest):
                        forbid(literals, rule.cost)
                case Total(count="weekends", friday=None):
                    self._add_weekends(rule)
                case Occurrences():
                    self._add_occurrences(rule)
                case WeekendsInARow(friday=None):
                    self._add_weekends_in_a_row(rule)
                case _:
                    for form in rule.forms(instance, employee):
                        self._add_form(form)

    def _add_form(self, form: RowForm) -> None:
        """Any rule at all, as the solver's own search is told of it."""
        if isinstance(form, CellCharge):
            for day in form.days:
                self._whole.forbid([self.has(day, form.cells)], form.weight)
        elif isinstance(form, SequenceCharge):
            for steps in self._counting_steps(form.automaton):
                for literal, count in steps:
                    self._whole.forbid([literal], form.weight and form.weight * count)
        else:
            self._add_counter(form)

    def _counting_steps(self, automaton: Automaton) -> list[list[tuple[Literal, int]]]:
        """A flow through the automaton's states. By day, the steps that count, and how much."""
        state, model, counting = automaton.start, self._model, []
        for day, cell in enumerate(self._employee.history, self._earliest):
            state, _ = automaton.step(automaton.phase(day), state, cell)
        arriving: dict[Hashable, list[Literal]] = {state: [True]}
        for day, today in enumerate(self.cells):
            leaving, steps = defaultdict(list), []
            for state, sources in arriving.items():
                cells, taken = defaultdict(set), []
                for cell in today:
                    cells[automaton.step(automaton.phase(day), state, cell)].add(cell)
                for (after, count), alike in cells.items():
                    taken.append(literal := model.new_bool_var(""))
                    self._whole.forbid([literal, negated(self.has(day, frozenset(alike)))], None)
                    leaving[after].append(literal)
                    steps += [(literal, count)] * bool(count)
                model.add(Expr.sum(taken) == Expr.sum(sources))
            arriving = leaving
            counting.append(steps)
        return counting

    def _add_counter(self, form: SpanCounter) -> None:
        """The form's limits are for the days from day 0, with history and leave taken off."""
        amounts = form.by_day(self._end).tolist()
        fed = self._counting_steps(form.feed) if form.feed else [[]] * self._end
        for first, end, least, most in form.spans:
            terms, largest = [], 0
            for day in range(max(first, 0), end):
                sizes = {cell: amounts[day][cell] for cell in self.cells[day]}
                for size in sorted({*sizes.values()} - {0}):
                    alike = frozenset(cell for cell in sizes if sizes[cell] == size)
                    terms.append(size * self.has(day, alike))
                steps = fed[day] if day > first else []
                terms += [count * literal for literal, count in steps]
                largest += max(sizes.values()) + max([0, *(count for _, count in steps)])
            self._whole.limit(Expr.sum(terms), largest, (least, most), form.under, form.over)

    def _add_pairs(self, pairs: Sequence[tuple[int, int]], weight: Weight) -> None:
        """Of cells that should not follow one another."""
        bans = [
            tuple(b for a, b in pairs if a == cell) for cell in range(len(self._instance.shifts))
        ]
        if weight is None:
            self._add_successions(bans)
            return
        for banned in sorted({*bans} - {()}):
            before = frozenset(cell for cell, own in enumerate(bans) if own == banned)
            for day in range(1, self._end):
                both = [self.has(day - 1, before), self.has(day, frozenset(banned))]
                self._whole.forbid(both, weight)

    def _add_successions(self, bans: Sequence[tuple[int, ...]]) -> None:
        """As cliques: one of the shifts that ban a set, or one of that set on the next day."""
        history = self._employee.history
        if history and history[-1] != OFF:
            self._whole.forbid([self.has(0, frozenset(bans[history[-1]]))], None)
        for banned in sorted({bans[shift] for shift in self._allowed} - {()}):
            before = [s for s in self._allowed if {*banned} <= {*bans[s]}]
            for today, tomorrow in pairwise(self.cells):
                self._model.add_at_most_one(
                    [today[s] for s in before if s in today]
                    + [tomorrow[s] for s in banned if s in tomorrow]
                )

    def _add_run(self, rule: Run) -> None:
        forbid, least = self._whole.forbid, rule.min or 0
        on = {day: self.has(day, rule.shifts) for day in range(self._earliest, self._end)}
        if rule.max is not None:
            for last in range(max(0, self._earliest + rule.max), self._end):
                forbid([on[day] for day in range(last - rule.max, last + 1)], rule.cost)
        for start in range(self._earliest + 1, self._end):
            for stop in range(max(start + 1, 0), min(start + least, self._end)):
                # A hard minimum needs only the first day, which makes for shorter clauses.
                days = [start] if rule.cost is None and start >= 0 else range(start, stop)
                run = [negated(on[start - 1]), *(on[day] for day in days), negated(on[stop])]
                forbid(run, rule.cost and rule.cost * (least - (stop - start)))

    def _places(self, motif: Motif, earliest: int) -> list[list[Literal]]:
        length = len(motif.cells)
        return [
            [self.has(day, cells) for day, cells in enumerate(motif.cells, first)]
            for first in range(max(earliest, 1 - length), self._end - length + 1)
            if first in motif.days
        ]

    def _add_occurrences(self, rule: Occurrences) -> None:
        whole = self._whole
        places = [place for motif in rule.patterns for place in self._places(motif, 0)]
        if rule.charges_each:
            for literals in places:
                whole.forbid(literals, rule.cost)
            return
        found = [negated(whole.any_of(map(negated, literals))) for literals in places]
        penalty = rule.penalty(self._instance)
        whole.limit(Expr.sum(found), len(found), (rule.min, rule.max), penalty, penalty)

    def _add_weekends(self, rule: Total) -> None:
        (form,) = rule.forms(self._instance, self._employee)
        cells = rule.cells(self._instance)
        for first, end, least, most in form.spans:
            days = [day for day in range(first, end) if day in form.days]
            weekends = [[day for day in pair if day in days] for pair in self._weekends()]
            terms = [
                self._whole.any_of(self.has(day, cells) for day in weekend)
                for weekend in weekends
                if not any(day < 0 and self.has(day, cells) for day in weekend)
            ]
            self._whole.limit(Expr.sum(terms), len(terms), (least, most), form.under, form.over)

    def _add_weekends_in_a_row(self, rule: WeekendsInARow) -> None:
        weekends, cells = self._weekends(), rule.shifts
        worked = [self._whole.any_of(self.has(day, cells) for day in pair) for pair in weekends]
        for last in range(rule.max, len(weekends)):
            if not any(day < 0 and self.has(day, cells) for day in weekends[last]):
                self._whole.forbid(worked[last - rule.max : last + 1], rule.cost)

    def _weekends(self) -> list[tuple[int, int]]:
        days = range(self._earliest - 1, self._end)
        return [(day, day + 1) for day in days if self._instance.weekday(day) == SATURDAY]
