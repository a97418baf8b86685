"""Reading and writing: notation, OEIS, Walnut, solver inputs, reports and plots."""
