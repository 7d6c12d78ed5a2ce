"""The first feasible roster or, if there is none, the rules that conflict.

It may import `solver.guided` and the layers below it.
"""
