"""The driver that runs teams until a reason to stop, and the methods that a team can follow.

Nothing here prints, saves or reads a signal.
It may import `bound`, `sweeps`, `start` and the layers below them.
"""
