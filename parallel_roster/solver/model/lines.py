"""Cover and the rules between people, as arrays.

A *line* counts the same people on the same cells each day. Its limits and weights may differ from
day to day, and are 0 where it does not apply. An axis of `columns` is the days, padded.
"""

from collections.abc import Iterable, Iterator
from typing import NamedTuple

import numpy as np

from parallel_roster.problem.instance import Instance
from parallel_roster.problem.limits import HARD_PENALTY
from parallel_roster.problem.rules.base import SharedRule
from parallel_roster.problem.rules.forms import Line, Weight
from parallel_roster.system.jit.arrays import Flags, Floats, Ints, Longs
from parallel_roster.system.jit.lanes import padded


class Lines(NamedTuple):
    """Each line's limits and cells, and each employee's *memberships* of lines."""

    least: Ints  # (lines, columns)
    most: Ints  # (lines, columns)
    under: Longs  # (lines, columns) HARD_PENALTY where it is hard
    over: Longs  # (lines, columns)
    highest: Floats  # (lines, columns) the range of its price
    lowest: Floats  # (lines, columns)
    holds: Flags  # (lines, choices)
    cells: Longs  # the same as lists, line after line
    cells_from: Longs  # (lines + 1)
    line: Longs  # (memberships) employee after employee
    sign: Longs  # (memberships) 1 if the line adds them, and -1 if it subtracts them
    memberships_from: Longs  # (employees + 1)


def lines_of(instance: Instance) -> Iterator[Line]:
    """The instance's cover, and then the lines of its rules."""
    everyone = tuple(range(len(instance.employees)))
    for day, shift, required, under, over in instance.cover:
        yield Line([day], frozenset({shift}), everyone, (), required, required, under, over)
    for rule in instance.rules:
        if isinstance(rule, SharedRule):
            yield from rule.lines(instance)


def make_lines(instance: Instance, may_have: Flags, dearest: float) -> Lines:
    """Lays out the instance's lines, with no price to pass `dearest`.

    `may_have` says, for each employee and choice, whether they can have it on any day at all.
    """
    counts, figures = _merged(lines_of(instance), padded(instance.days))
    holds = np.zeros((len(counts), len(instance.shifts) + 1), np.bool_)
    memberships: list[list[tuple[int, int]]] = [[] for _ in instance.employees]
    for number, line in enumerate(counts):
        holds[number, [*line.cells]] = True
        can_count = set(np.flatnonzero(may_have @ holds[number]).tolist())
        for sign, members in ((1, line.added), (-1, line.subtracted)):
            for member in can_count.intersection(members):
                memberships[member].append((number, sign))
    listed = np.array([pair for own in memberships for pair in own], np.int64).reshape(-1, 2)
    least, most, under, over = (part.copy() for part in figures.swapaxes(0, 1))
    return Lines(
        least=least.astype(np.int32),
        most=most.astype(np.int32),
        under=under,
        over=over,
        highest=np.minimum(under, dearest).astype(np.float32),
        lowest=-np.minimum(over, dearest).astype(np.float32),
        holds=holds,
        cells=np.nonzero(holds)[1].copy(),
        cells_from=np.cumsum([0, *holds.sum(axis=1)]),
        line=listed[:, 0].copy(),
        sign=listed[:, 1].copy(),
        memberships_from=np.cumsum([0, *map(len, memberships)]),
    )


def _merged(lines: Iterable[Line], columns: int) -> tuple[list[Line], Longs]:
    """Joins the lines that count alike on different days. Returns one of each, and the least,
    most, under and over of each on every day."""
    counts: list[Line] = []
    figures: list[Longs] = []
    numbers: dict[object, list[int]] = {}
    for line in lines:
        under, over = _weight(line.under, line.least), _weight(line.over, line.most)
        if not (line.days and (under or over)):
            continue
        least, most = line.least or 0, min(line.most or 0, len(line.added))
        days, alike = list(line.days), numbers.setdefault(line[1:4], [])
        number = next((n for n in alike if not figures[n][2:, days].any()), len(counts))
        if number == len(counts):
            alike.append(number)
            counts.append(line)
            figures.append(np.zeros((4, columns), np.int64))
        limits = least if under else most, max(most, least * bool(under)) if over else least
        figures[number][:, days] = np.array([*limits, under, over])[:, None]
    return counts, np.array(figures, np.int64).reshape(-1, 4, columns)


def _weight(weight: Weight, limit: int | None) -> int:
    return 0 if limit is None else HARD_PENALTY if weight is None else weight
