"""The row search for the benchmark's rules: a shortest path over whole runs of days.

`runs` prices each run, `corridor` chains them, and `planner` is the way in.
It may import `evaluation`, `jit` and `problem`.
"""
