"""The HTML pages, which are filled in from `reports/templates/`.

It may import what `reports/` may.
"""
