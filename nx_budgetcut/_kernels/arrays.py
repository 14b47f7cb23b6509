"""The one set of array types that every kernel is compiled for."""

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.float64]
Ints = NDArray[np.int32]
Longs = NDArray[np.int64]
Mask = NDArray[np.bool_]
Places = NDArray[np.int8]

# Where a node lies: undecided, in the side being built, or out of it.
FREE, IN, OUT = 0, 1, 2
