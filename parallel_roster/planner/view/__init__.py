"""What the page shows of an instance and of a roster, as JSON. Cells are indices, and -1 is off.

It may import `problem/` and `reports/`, and knows nothing of the store.
"""
