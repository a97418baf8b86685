"""Plumbing that knows nothing of sequences: files, integers, progress, linear algebra."""
