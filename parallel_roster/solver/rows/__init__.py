"""The cheapest row of one employee at given costs: the pricing problem of column generation.

`by_runs` serves a contract, and `by_graph` any rules, on what `graphs` builds. `choice` gives each
employee one of the two, and `search` is the way in to both. `by_program` is slow, but can prove
that there is no row.

It may import `solver.model`, `system.jit` and `problem`.
"""
