"""All that differs between Linux, macOS and Windows. No other folder asks which it runs on.

It may import nothing else of the package.
"""
