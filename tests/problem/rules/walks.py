"""Slow ways to what rules charge. The cost of a row is None if it breaks a hard rule."""

import math
from collections import Counter

from parallel_roster.problem.rules.forms import CellCharge, SequenceCharge
from parallel_roster.problem.rules.own import rules_of
from parallel_roster.solver.rows.graphs.graph import COST, NO_ARC


def by_judgement(instance, employee, row):
    rules = rules_of(instance, employee)
    found = (breach for rule in rules for breach in rule.breaches(instance, employee, row))
    return _cost((breach.amount, breach.weight) for breach in found)


def by_forms(instance, employee, row):
    misses = []
    for rule in rules_of(instance, employee):
        for form in rule.forms(instance, employee):
            if isinstance(form, CellCharge):
                misses += [(row[day] in form.cells, form.weight) for day in form.days]
            elif isinstance(form, SequenceCharge):
                misses += [(n, form.weight) for n in _counted(form.automaton, employee, row)]
            else:
                misses += _misses(form, row, form.feed and _counted(form.feed, employee, row))
    return _cost(misses)


def by_model(model, cell_cost, row):
    graph, arcs = model.graph, []
    node = graph.entry[model.entry]
    for day, (layer, cell) in enumerate(zip(graph.layers, row, strict=True)):
        if node == NO_ARC or model.is_banned[cell, day]:
            return None
        arcs.append(layer.values[node, graph.class_of[cell]])
        node = layer.target[node, graph.class_of[cell]]
    if node == NO_ARC:
        return None
    misses = [(graph.entry_cost[model.entry], 1), *((arc[COST], 1) for arc in arcs)]
    misses += [(cell_cost[cell, day], 1) for day, cell in enumerate(row)]
    for counter in filter(None, (model.main, *model.others)):
        fed = counter.feed and [arc[1 + graph.feeds.index(counter.feed)] for arc in arcs]
        misses += _misses(counter, row, fed)
    return _cost(misses)


def _counted(automaton, employee, row):
    state, counts = automaton.start, []
    for day, cell in enumerate([*employee.history, *row], -len(employee.history)):
        state, count = automaton.step(automaton.phase(day), state, cell)
        counts.append(count)
    return counts[len(employee.history) :]


def _misses(counter, row, fed):
    for first, end, least, most in counter.spans:
        total = 0
        for day in range(max(first, 0), end):
            added = dict(counter.special).get(day, counter.amounts)[row[day]] * (
                day in counter.days
            )
            added += fed[day] if fed and day > first else 0
            assert added >= 0
            total += added
        for penalty, miss in (
            (counter.under, 0 if least is None else least - total),
            (counter.over, 0 if most is None else total - most),
        ):
            units = math.ceil(max(miss, 0) / penalty.unit)
            yield units * units if penalty.squared else units, penalty.weight


def _cost(misses):
    misses = [(units, weight) for units, weight in misses if units]
    if any(weight is None for _, weight in misses):
        return None
    return sum(units * weight for units, weight in misses)


def level_of(line, rows, day):
    """What a line counts on a day, straight from its definition."""
    return sum(
        sign * (rows[e][day] in (line.partner_cells if e in line.partners else line.cells))
        + sign * (day > 0 and rows[e][day - 1] in line.cells_before)
        for sign, people in ((1, line.added), (-1, line.subtracted))
        for e in people
    )


def misses_of_lines(lines, rows):
    """The people too few or too many, by day and weight."""
    misses = Counter()
    for line in lines:
        for day in line.days:
            people = level_of(line, rows, day)
            if line.least is not None and people < line.least:
                misses[day, line.under] += line.least - people
            if line.most is not None and people > line.most:
                misses[day, line.over] += people - line.most
    return misses
