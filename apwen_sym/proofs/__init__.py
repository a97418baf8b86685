"""The paper's statements, their checks and their proofs."""
