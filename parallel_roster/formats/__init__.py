"""The files that users bring and take away: instances and rosters.

`conversion` turns one format into another, and checks that nothing was lost.
It may import `problem` and `system`.
"""
