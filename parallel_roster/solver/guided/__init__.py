"""The default method: cycles of sweeps that prices guide, with a pool of good rosters.

`engine` makes the sweeps, of which `blend` and `settling` are the two kinds, and `schedule` gives
their figures. `team` strings them into cycles.

It may import `solver.paper`, `solver.team` and the layers below them.
"""
