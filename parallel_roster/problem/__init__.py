"""The rostering problem in plain Python: instance, roster and validator."""
