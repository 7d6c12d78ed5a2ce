"""The instance and the roster as arrays, and what a change costs or breaks.

It may import `jit` and `problem`.
"""
