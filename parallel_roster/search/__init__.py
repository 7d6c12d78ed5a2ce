"""The methods and their rounds. Nothing here prints, saves or reads a signal."""
