"""The checkers of certificates, on the standard library. They share no code with any search."""
