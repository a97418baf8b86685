"""The certificate for Conjecture 7.2, and its checker, which also runs alone as one file."""
