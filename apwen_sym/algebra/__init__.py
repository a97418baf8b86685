"""The floor: domains of coefficients, series, equations, linear relations and printing."""
