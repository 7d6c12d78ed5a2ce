"""`make results`: measures every figure that the docs give, and writes them to docs/results/."""
