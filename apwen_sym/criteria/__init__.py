"""The two criteria: on terms, and decided for automata and algebraic series."""
