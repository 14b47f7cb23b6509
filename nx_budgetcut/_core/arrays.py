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

Records = Any  # an array of a `record` type
Record = Any  # one of its elements

int64 = cast(Callable[[Any], int], np.int64)
boolean = cast(Callable[[Any], bool], np.bool_)
"""These convert inside a kernel, and stop Numba compiling once more for each constant."""

# Where a node lies: undecided, in the side being built, or out of it.
FREE, IN, OUT = 0, 1, 2


def record(**fields: type) -> np.dtype:
    """A structured type whose fields are attributes, with and without the JIT."""
    kinds = [(name, np.int64 if kind is int else kind) for name, kind in fields.items()]
    return np.dtype((np.record, np.dtype(kinds, align=True)))


def unpack_side(bits: bytes | np.ndarray, n: int) -> Mask:
    """The mask of n nodes that ``np.packbits`` made `bits` of."""
    return np.unpackbits(np.frombuffer(bits, np.uint8), count=n).view(bool)
