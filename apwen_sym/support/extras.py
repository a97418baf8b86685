"""Loading optional dependencies."""

import importlib
from types import ModuleType

from apwen_sym.errors import MissingExtraError


def require(module: str, extra: str) -> ModuleType:
    """Import `module`, or say which extra of this package brings it."""
    try:
        return importlib.import_module(module)
    except ImportError:
        raise MissingExtraError(
            f"this needs {module.partition('.')[0]}, from the {extra!r} extra; "
            f'in the project\'s folder run: pip install ".[{extra}]"'
        ) from None
