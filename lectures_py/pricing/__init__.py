"""The mathematics: NumPy and SciPy only, with no plotting and no files."""
