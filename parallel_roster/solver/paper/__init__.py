"""The system of Pejčinović and Stanić (2016): the greedy start, descent, and the genetic baseline.

It may import `solver.team` and the layers below it.
"""
