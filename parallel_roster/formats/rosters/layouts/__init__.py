"""Grids that lack a row for each employee: their days run down, or their cells hold names.

It may import the rest of `formats.rosters`, `formats.common` and `problem`.
"""
