"""The row search for a contract: a shortest path over whole runs of days.

`runs` prices each run, and `corridor` chains them. The path only prices the caps on shifts, so
`caps` mends it and `pieces` takes the parts of it that keep them. `search` is the way in.

It may import `solver.model`, `system.jit` and `problem`.
"""
