"""The kind of rule `fair`: each person's share, and the balance that a roster leaves.

All sums are exact fractions, so that a roster costs the same on every machine.
It may import `problem.headcount`, the other rules and what they import, and nothing else of ours.
"""
