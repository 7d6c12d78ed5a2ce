"""The rules on what follows what in one person's row.

It may import what `problem/rules/` may.
"""
