"""The neighbourhoods, one module each, and the compiled kernels that they share."""
