"""Decide, search for and prove things about apwenian sequences."""
