"""The rostering problem in plain Python: instance, rules, roster and validator.

The validator shares no code with the search, so it can judge what the search delivers.
It may import nothing else of ours, and has no circle of imports: `core`, then `rules`, `fairness`
and `terms`, then `instance`, and then the rest.
"""
