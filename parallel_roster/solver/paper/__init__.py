"""The paper's two methods, kept for comparison: descent and the genetic algorithm.

It may import what `search` may, but not `search.guided`.
"""
