"""The irrationality exponent of f(1/b). docs/arguments.md has the argument and the notation."""
