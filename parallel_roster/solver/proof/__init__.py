"""The lower bound: the prices that prove it, and the exact arithmetic that checks them.

`proof` and `cheapest` are the check, and use nothing of the search.
It may import `sweeps` and the layers below it.
"""
