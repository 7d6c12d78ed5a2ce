"""What a search is told and what it has reached: settings, limits, best roster and proof.

This is plain data, so that checkpoints and reports can use it without loading the compiler.
It may import `problem`.
"""
