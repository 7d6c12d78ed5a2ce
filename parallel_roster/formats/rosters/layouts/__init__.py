"""Grids that lack a row for each employee: their days run down, or their cells hold names."""
