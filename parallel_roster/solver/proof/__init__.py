"""The lower bound: the prices that prove it, the arithmetic that checks them, and the exact search.

`ascent` finds prices for the lines, and `proving` adds each employee's own. `appraiser` is the
check, on `contract_part` and `graph_part`. `exact` closes the gap that prices leave.

It may import `solver.guided` and the layers below it.
"""
