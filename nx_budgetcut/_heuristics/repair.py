"""Making the parts of a split connected."""

import numpy as np

from .._core.arrays import Mask
from .._core.minor import Minor


def connected_side(level: Minor, side: Mask, rng: np.random.Generator) -> Mask:
    """A side near `side` that is connected, as its complement is, if the repair succeeds."""
    return side
