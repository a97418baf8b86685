"""Formulas as text and as trees. Nothing here is evaluated as code."""
