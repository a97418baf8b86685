"""Hankel determinants, continued fractions, Padé approximants and linear complexity."""
