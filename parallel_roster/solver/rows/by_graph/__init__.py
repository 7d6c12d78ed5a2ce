"""The row search for any rules: a shortest path through the graph of an employee's rows.

`search` puts a price on most counters (`pricing`), finds the cost to go in a `backward` pass, and
then runs a `beam` forwards, which keeps every counter exactly.

It may import `rows.graphs`, `solver.model`, `system.jit` and `problem`.
"""
