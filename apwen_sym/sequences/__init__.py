"""Alphabets, substitutions, automata, constructions and named sequences."""
