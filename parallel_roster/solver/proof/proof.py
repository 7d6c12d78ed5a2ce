"""A lower bound from prices. Like the validator, this shares no code with the search.

At a price between -over and +under, a shift's cover costs at least the price for each person
missing, or its negative for each person spare. So no roster costs less than the price of all that
is required, plus each employee's cheapest row when every shift worked earns its price.

An employee's limits may be priced too: a row then pays for what it uses, and is refunded the limit.
That can only lower the cost of a row that keeps them. All sums are in whole numbers.
"""

import math
from collections.abc import Iterator

import numpy as np

from parallel_roster.problem.instance import ANY_SHIFT, OFF, Instance
from parallel_roster.solver.proof.cheapest import cheapest_row_cost
from parallel_roster.solver.state.proof import DENOMINATOR, Proof

MOST_PRICE = 10**9 * DENOMINATOR  # for a shift or a weekend; below it no sum overflows


class Appraiser:
    """Works out what a proof is worth, employee by employee."""

    def __init__(self, instance: Instance, proof: Proof) -> None:
        self._instance, self._proof = instance, proof
        self._minutes = np.array([shift.minutes for shift in instance.shifts], np.int64)
        day, shift, required, under, over = np.array(instance.cover, np.int64).reshape(-1, 5).T
        price = np.clip(proof.cover[shift, day], -over * DENOMINATOR, under * DENOMINATOR)
        self._earnings = np.zeros((len(instance.shifts), instance.days), np.int64)
        self._earnings[shift, day] = price
        self._base = sum(p * r for p, r in zip(price.tolist(), required.tolist(), strict=True))
        self._base += DENOMINATOR * sum(request.weight for request in instance.on_requests)
        self._requests = [
            (sign, np.array(requests, np.int64).reshape(-1, 4))
            for sign, requests in ((-1, instance.on_requests), (1, instance.off_requests))
        ]

    def part(self, index: int) -> Iterator[int | None]:
        """Yields None now and then, so that the caller can pause, and last the employee's part."""
        instance, proof, minutes = self._instance, self._proof, self._minutes
        employee, longest = instance.employees[index], max(1, int(minutes.max()))
        cap = np.clip(proof.cap[index], 0, MOST_PRICE)
        minute = int(np.clip(proof.minute[index], -MOST_PRICE // longest, MOST_PRICE // longest))
        weekend = int(np.clip(proof.weekend[index], 0, MOST_PRICE))

        cell_cost = (cap + minute * minutes)[:, None] - self._earnings
        for sign, requests in self._requests:
            _, day, shift, weight = requests[requests[:, 0] == index].T
            one, cost = shift != ANY_SHIFT, sign * weight * DENOMINATOR
            np.add.at(cell_cost, (shift[one], day[one]), cost[one])
            np.add.at(cell_cost.T, day[~one], cost[~one, None])
        penalty, penalty_if_idle = instance.change_penalty * DENOMINATOR, 0
        for day, shift in enumerate(employee.planned if penalty else ()):
            if shift == OFF:
                cell_cost[:, day] += penalty
            else:
                cell_cost[shift, day] -= penalty
                penalty_if_idle += penalty

        unit = math.gcd(*minutes.tolist()) or 1  # every total is a multiple of it
        least = -(-employee.min_minutes // unit)
        most = min(employee.max_minutes, instance.days * longest) // unit
        refund = minute * unit * (most if minute > 0 else least)
        limits = np.minimum([employee.max_weekends, *employee.caps], instance.days).tolist()
        refund += sum(p * limit for p, limit in zip([weekend, *cap.tolist()], limits, strict=True))
        counted = bool(proof.counted[index])
        for cost in cheapest_row_cost(instance, employee, cell_cost, weekend, counted):
            yield None if cost is None else cost + penalty_if_idle - refund

    def bound(self, parts: list[int]) -> int:
        """In the prices' fractions. `rounded_up` makes it a cost."""
        return max(0, self._base + sum(parts))


def rounded_up(instance: Instance, fractions: int) -> int:
    """The least cost that a roster can have: costs are multiples of the weights' divisor."""
    step = math.gcd(
        instance.change_penalty,
        *{weight for cover in instance.cover for weight in (cover.under, cover.over)},
        *{request.weight for request in (*instance.on_requests, *instance.off_requests)},
    )
    return step and step * -(-fractions // (step * DENOMINATOR))


def proven_bound(instance: Instance, proof: Proof) -> int:
    """No roster of the instance costs less than this."""
    appraiser, staff = Appraiser(instance, proof), range(len(instance.employees))
    parts = [part for index in staff for part in appraiser.part(index) if part is not None]
    return rounded_up(instance, appraiser.bound(parts))
