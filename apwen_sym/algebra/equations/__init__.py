"""Algebraic and Mahler equations, their roots, and whether those have residues."""
