"""The first feasible roster or, if there is none, the rules that conflict.

It may import `parallel`, `rows` and the layers below them.
"""
