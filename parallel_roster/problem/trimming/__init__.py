"""Takes work that nobody asked for out of a roster, before it is delivered.

It may import `problem`.
"""
