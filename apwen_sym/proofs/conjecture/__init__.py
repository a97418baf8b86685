"""The proof of Conjecture 7.2: its certificate, the prover that finds it, and the checker."""
