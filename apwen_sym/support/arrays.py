"""NumPy, imported on first use: a short command takes less time than importing it."""

from __future__ import annotations

import importlib
from typing import TYPE_CHECKING, Any

__all__ = ["Array", "np"]


class _OnFirstUse:
    """Unlike a lazy module in `sys.modules`, this changes nothing for other users of NumPy."""

    def __getattr__(self, name: str) -> Any:
        value = getattr(importlib.import_module("numpy"), name)
        setattr(self, name, value)
        return value


if TYPE_CHECKING:
    import numpy as np

    Array = np.typing.NDArray[Any]
else:
    np, Array = _OnFirstUse(), Any
