"""The rules that count people: cover, and who works with whom.

It may import what `problem/rules/` may.
"""
