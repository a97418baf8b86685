"""The statements of the paper, one module per section.

A check takes its claim as keyword arguments, so that a test can falsify it and see it refuted.
"""
