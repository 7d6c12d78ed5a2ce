"""What compiled kernels are built with: decorators, their cache, vectors, a clock and chance.

Nothing here knows of rosters.
It may import `system`.
"""
