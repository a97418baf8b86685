"""Decide, search for and prove things about apwenian sequences.

The public names are those in `__all__`. Each is imported on first use, so that importing the
package loads neither SymPy, Z3 nor networkx.
"""

import lazy_loader

__version__ = "0.3.0"

# A public name is declared once, by its line in __init__.pyi, which type checkers read too.
__getattr__, __dir__, __all__ = lazy_loader.attach_stub(__name__, __file__)
