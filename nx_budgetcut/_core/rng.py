"""Random numbers from an explicit state: SplitMix64, by Steele, Lea and Flood."""

from typing import Annotated

import numpy as np
from numpy.typing import NDArray

from .arrays import int64
from .jit import subroutine

State = Annotated[NDArray[np.uint64], np.uint64]

_STRIDE = np.uint64(0x9E3779B97F4A7C15)
_FIRST = np.uint64(0xBF58476D1CE4E5B9)
_SECOND = np.uint64(0x94D049BB133111EB)


@subroutine
def random_bits(state: State) -> int:
    """63 of them."""
    state[0] += _STRIDE
    bits = (state[0] ^ (state[0] >> np.uint64(30))) * _FIRST
    bits = (bits ^ (bits >> np.uint64(27))) * _SECOND
    return int64((bits ^ (bits >> np.uint64(31))) >> np.uint64(1))


@subroutine
def uniform(state: State) -> float:
    """A number in [0, 1)."""
    return (random_bits(state) >> 10) * 2.0**-53


@subroutine
def below(state: State, count: int) -> int:
    """An integer in [0, count)."""
    return int(uniform(state) * count)
