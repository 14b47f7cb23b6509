"""The one set of array types that every kernel is compiled for."""

from collections.abc import Callable
from typing import Any, cast

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.float64]
Ints = NDArray[np.int32]
Longs = NDArray[np.int64]
Mask = NDArray[np.bool_]
Places = NDArray[np.int8]

int64 = cast(Callable[[Any], int], np.int64)
"""Converts inside a kernel. On a constant it also stops Numba compiling for that very value."""

# Where a node lies: undecided, in the side being built, or out of it.
FREE, IN, OUT = 0, 1, 2
