"""Going on from a roster that exists: its pins, its past, and the period before.

It may import from `problem/`.
"""
