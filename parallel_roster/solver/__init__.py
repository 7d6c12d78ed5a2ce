"""The solver: a first roster, the methods that improve it, and the proof of how good it is.

`encoding` turns an instance into arrays. `driver` then runs the teams, the bound and the exact
search until there is a reason to stop. Nothing here prints, saves or reads a signal.

It may import `parallel`, `system` and `problem`.
"""
