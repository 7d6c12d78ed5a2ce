"""Every limit that the networks do not keep, as a sum over symbols with a charge on its total.

There is one for each day of a line, and one for each span of an employee's counter. Sum 0 is of
another kind: it adds up the people whom the dearest lines lack, and is there to be branched on.
"""

import math
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from parallel_roster.problem.rules.forms import Line, Penalty
from parallel_roster.solver.proof.exact import kernels
from parallel_roster.solver.proof.exact.unrolling import OwnSymbols
from parallel_roster.solver.rows.graphs.models import RowModel
from parallel_roster.system.jit.arrays import Doubles, Ints, Longs

LACK = 0  # the sum of what the dearest lines lack
SHARED = -1  # the owner of a sum over several employees
LOW, HIGH = 0, 1  # the two rows of an array of ranges
DEAREST = 2**40  # no charge is higher, and no roster that pays as much is ever wanted


class Symbols(NamedTuple):
    """A symbol says that an employee has a cell on a day, and what their feeds then count.

    They are numbered employee after employee, and day after day.
    """

    employee: Longs
    day: Longs
    choice: Longs  # the cell, with the day off last


class Limit(NamedTuple):
    """One sum while it is being gathered. Its amounts and totals are in multiples of `step`."""

    owner: int
    symbols: Longs
    amounts: Longs
    step: int
    low: int
    high: int
    least: int | None
    most: int | None
    under: Penalty
    over: Penalty

    def charges(self, hard_weight: int) -> Longs:
        """For each total from `low` to `high`."""
        totals = self.step * np.arange(self.low, self.high + 1)
        charge = np.zeros(len(totals))  # floats cannot overflow, and are exact up to DEAREST
        for penalty, limit, sign in ((self.under, self.least, -1), (self.over, self.most, 1)):
            if limit is not None:
                units = -(-np.maximum(sign * (totals - limit), 0) // penalty.unit)
                weight = hard_weight if penalty.weight is None else penalty.weight
                charge += weight * units.astype(float) ** (1 + penalty.squared)
        return np.minimum(charge, DEAREST).astype(np.int64)


class Sums(NamedTuple):
    """What each symbol adds to which sums, and two tables with a place for each total of each."""

    entries_from: Ints  # (symbols + 1)
    entry_sum: Ints
    entry_amount: Longs
    table_at: Longs  # (sums) the place that a total of 0 has, or would have
    charge: Longs
    lack: Longs  # what the total adds to sum 0
    owner: Longs  # (sums) an employee, or SHARED
    reach: Doubles  # (sums) no part of any roster adds more than this, or takes more away

    def amounts_of(self, index: int) -> Longs:
        """What each symbol adds to this sum."""
        prices = np.zeros(len(self.owner), np.int64)
        prices[index] = 1
        return self.gains(prices)

    def gains(self, prices: Longs) -> Longs:
        """What each symbol earns, if every unit that it adds to a sum earns that sum's price."""
        gain = np.empty(len(self.entries_from) - 1, np.int64)
        kernels.symbol_gains(*self[:3], prices, gain)
        return gain

    def totals_of(self, paths: Ints, shares: Doubles) -> Doubles:
        """What these shares of the paths add to each sum."""
        starts, rows, amounts = self.entries_of(paths, np.arange(len(self.owner), dtype=np.int32))
        added = amounts * np.repeat(shares, np.diff(starts))
        return np.bincount(rows, added, len(self.owner)).astype(float)

    def entries_of(self, paths: Ints, row_of: Ints) -> tuple[Ints, Ints, Doubles]:
        """A sparse matrix with a column for each path: its starts, its rows and its amounts.

        `row_of` gives each sum its row, or a negative number to leave it out.
        """
        room = int((self.entries_from[paths + 1] - self.entries_from[paths]).sum())
        starts, rows = np.empty(len(paths) + 1, np.int32), np.empty(room, np.int32)
        totals, amounts = np.zeros(len(row_of), np.int64), np.empty(room)
        kernels.path_entries(*self[:3], paths, row_of, totals, starts, rows, amounts)
        return starts, rows[: starts[-1]], amounts[: starts[-1]]


def line_limits(line: Line, symbols: Symbols, on_day: list[Longs], choices: int) -> Iterator[Limit]:
    """One for each of the line's days. `on_day` lists the symbols of each day."""
    sign, is_partner = np.zeros((2, symbols.employee[-1] + 1), np.int64)
    is_partner[[*line.partners]] = 1
    sign[[*line.added]] += 1
    sign[[*line.subtracted]] -= 1
    holds = np.zeros((2, 2, choices), np.int64)  # for others and partners, by lag
    holds[0, 0, [*line.cells]] = holds[1, 0, [*line.partner_cells]] = 1
    holds[:, 1, [*line.cells_before]] = 1
    limits = line.least, line.most, Penalty(line.under), Penalty(line.over)
    for day in line.days:
        near = np.concatenate(on_day[max(day - bool(line.cells_before), 0) : day + 1])
        lags, whose = day - symbols.day[near], symbols.employee[near]
        amounts = sign[whose] * holds[is_partner[whose], lags, symbols.choice[near]]
        counted, people = near[amounts != 0], 2 * whose + lags
        # Someone counts at most once for each of the two days.
        signs, amounts = sign[np.unique(people[amounts != 0]) // 2], amounts[amounts != 0]
        low, high = -int((signs < 0).sum()), int((signs > 0).sum())
        yield Limit(SHARED, counted, amounts, 1, low, high, *limits)


def span_limits(row: RowModel, own: OwnSymbols, owner: int, first_symbol: int) -> Iterator[Limit]:
    """One for each span of the employee's counters. A hard limit narrows the sum's totals."""
    days = len(row.graph.layers)
    symbols_from = np.searchsorted(own.day, np.arange(days + 1))
    for counter in filter(None, (row.main, *row.others)):
        plain = counter.by_day(days)[own.day, own.choice]
        fed = own.fed[:, row.graph.feeds.index(counter.feed)] if counter.feed else 0 * plain
        for first, end, least, most in counter.spans:
            starts = symbols_from[max(first, 0) : end + 1]
            inside = np.arange(starts[0], starts[-1])
            amounts = plain[inside] + fed[inside] * (own.day[inside] > first)
            step = math.gcd(*np.unique(amounts).tolist()) or 1
            amounts //= step
            low, high = (
                int(extreme.reduceat(amounts, starts[:-1] - starts[0]).sum())
                for extreme in (np.minimum, np.maximum)
            )
            if least is not None and counter.under.weight is None:
                low = max(low, -(-least // step))
            if most is not None and counter.over.weight is None:
                high = min(high, most // step)
            counted = first_symbol + inside[amounts != 0], amounts[amounts != 0]
            yield Limit(owner, *counted, step, low, high, least, most, counter.under, counter.over)


def sums_of(limits: list[Limit], symbols: int, hard_weight: int) -> tuple[Sums, Longs]:
    """Lays out the limits after sum 0. Returns them, and the range of each."""
    charges = [limit.charges(hard_weight) for limit in limits]
    lacks = _lacks(limits, hard_weight)
    most_lack = sum(int(lack[0]) for lack in lacks)
    ranges = np.array([(0, most_lack), *((limit.low, limit.high) for limit in limits)]).T.copy()
    sizes = ranges[HIGH] - ranges[LOW] + 1
    none, free = np.zeros(0, np.int64), np.zeros(most_lack + 1, np.int64)
    symbol = np.concatenate([none, *(limit.symbols for limit in limits)])
    amount = np.concatenate([none, *(limit.amounts for limit in limits)])
    index = np.repeat(np.arange(len(sizes)), [0, *(len(limit.symbols) for limit in limits)])
    order = np.argsort(symbol, kind="stable")
    sums = Sums(
        entries_from=np.searchsorted(symbol[order], np.arange(symbols + 1)).astype(np.int32),
        entry_sum=index[order].astype(np.int32),
        entry_amount=amount[order],
        table_at=np.cumsum(sizes) - sizes - ranges[LOW],
        charge=np.concatenate([free, *charges]),
        lack=np.concatenate([free, *lacks]),
        owner=np.array([SHARED, *(limit.owner for limit in limits)]),
        reach=np.bincount(index, abs(amount), len(sizes)) + 2.0 * abs(ranges).max(axis=0),
    )
    return sums, ranges


def _lacks(limits: list[Limit], hard_weight: int) -> list[Longs]:
    """For each limit, the people that each total lacks, if it is among the dearest lines."""
    weights = [
        0
        if limit.owner != SHARED or limit.least is None or limit.least <= limit.low
        else min(hard_weight if limit.under.weight is None else limit.under.weight, DEAREST)
        for limit in limits
    ]
    dearest = max((weight for weight in weights if weight < DEAREST), default=0)
    return [
        np.maximum(min(limit.least or 0, limit.high) - np.arange(limit.low, limit.high + 1), 0)
        * (0 < dearest <= 2 * weight < 2 * DEAREST)
        for limit, weight in zip(limits, weights, strict=True)
    ]
