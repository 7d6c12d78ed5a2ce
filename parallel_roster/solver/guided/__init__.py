"""The default method: cycles of sweeps guided by prices, with a pool of good rosters.

It may import what `search` may, but not `search.paper`.
"""
