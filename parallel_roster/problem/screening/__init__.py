"""What arithmetic can tell of an instance before any search: its size, and its shortages.

It may import from `problem/`.
"""
