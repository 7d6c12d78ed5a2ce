"""One module per file format, and the look-up of instances by name."""
