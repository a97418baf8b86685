"""The irrationality exponent of f(1/b). docs/exponents.md has the argument and the notation."""
