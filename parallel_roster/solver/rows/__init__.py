"""The cheapest row of one employee at given costs: the pricing problem of column generation.

Each folder solves it in its own way.
It may import `evaluation`, `jit` and `problem`.
"""
