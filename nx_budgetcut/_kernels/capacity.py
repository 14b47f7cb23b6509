"""Edge costs measured against their limits."""

from .arrays import Floats, Longs, Mask, int64
from .jit import kernel

SCALE = 2.0**60
"""The capacity of a cut that meets every limit exactly. Flows stay clear of overflow."""


@kernel
def mark_too_costly(cost: Floats, limit: Floats, joined: Mask) -> None:
    """Mark the edges that pass a limit on their own."""
    for e in range(len(cost)):
        for row in range(cost.shape[1]):
            joined[e] |= cost[e, row] > limit[row]


@kernel
def fill_capacity(cost: Floats, unit: Floats, share: Floats, capacity: Longs) -> None:
    """Combine the criteria, rounding down and clamping: both only make a cut look cheaper."""
    for e in range(len(cost)):
        combined = 0.0
        for row in range(len(share)):
            if share[row] > 0:
                combined += share[row] * (cost[e, row] / unit[row])
        capacity[e] = int64(SCALE * (combined if combined < 1.5 else 1.5))
