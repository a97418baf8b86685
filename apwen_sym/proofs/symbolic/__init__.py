"""Proofs for all lengths, written in the proof layer."""
