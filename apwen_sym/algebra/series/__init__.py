"""The arithmetic of series, and the series that a formula stands for."""
