"""All that differs between Linux, macOS and Windows.

No other folder asks which it runs on. `jit` does the same for the processor and the compiler.
It may import nothing else of the package.
"""
