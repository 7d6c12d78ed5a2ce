"""The exact search, by branch and price. It finds a better roster, or proves that there is none.

It may import `solver.rows`, `solver.state` and the layers below them.
"""
