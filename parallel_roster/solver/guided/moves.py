"""The move that proposes a row. It holds all that other ranks need, so they search nothing."""

import numpy as np

from parallel_roster.system.jit.arrays import Cells, Floats, Ints
from parallel_roster.system.jit.compiler import inlined, pasted

# Its size is the number of cells that change. After these words come the row and the own prices.
EMPLOYEE, KEEPS_RULES, RULE_COST_HIGH, RULE_COST_LOW, _ROW = range(1, 6)
_LOW_BITS = 31


def move_words(days: int, own_prices: int) -> int:
    """The length of a move, with its last word for the time that it took."""
    return _ROW + (days + 1) // 2 + own_prices + 1


@pasted
def row_in(move: Ints, days: int) -> Cells:
    """The part of a move that holds the row."""
    return move[_ROW:].view(np.int16)[:days]


@pasted
def prices_in(move: Ints, days: int) -> Floats:
    """The part that holds the employee's own prices, as their search has left them."""
    return move[_ROW + (days + 1) // 2 : -1].view(np.float32)


@inlined
def set_rule_cost(move: Ints, cost: int) -> None:
    """Stores what the employee's own rules charge for the row."""
    move[RULE_COST_HIGH], move[RULE_COST_LOW] = cost >> _LOW_BITS, cost & (2**_LOW_BITS - 1)


@inlined
def rule_cost_in(move: Ints) -> int:
    """What `set_rule_cost` has stored."""
    return (np.int64(move[RULE_COST_HIGH]) << _LOW_BITS) + move[RULE_COST_LOW]
