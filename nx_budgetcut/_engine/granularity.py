"""Rounding node bounds inwards, to the totals that a side can have.

Where all the weights are multiples of one step, so are their sums. Without this, the search
would try every subset for a total that lies between two multiples.
"""

import numpy as np

from .._core.arrays import Floats
from .._core.graph import Graph
from .._core.precision import EXACT, LARGEST, TOLERANCE

_DECIMAL_SCALES = 10.0 ** np.arange(7)
_SAMPLE = 16
_NOISE = 1e-13  # a weight is a multiple if it is this near one, relatively
_MOST_STEPS = 1 / TOLERANCE  # beyond this, neighbouring multiples tie


def reachable_bounds(graph: Graph, limit: Floats, minimum: Floats) -> tuple[Floats, Floats]:
    limit, minimum = limit.copy(), minimum.copy()
    for row in range(graph.k, len(limit)):
        if limit[row] < LARGEST or minimum[row]:
            limit[row], negated = _rounded_down(graph.column(row), limit[row], -minimum[row])
            minimum[row] = 0.0 - negated
    return limit, minimum


def _rounded_down(weights: Floats, *bounds: float) -> list[float]:
    sizes = np.abs(weights[weights != 0])
    if not len(sizes) or sizes.max() >= EXACT / len(sizes):
        return list(bounds)
    if (sizes == np.floor(sizes)).all():  # their sums are exact
        step = float(np.gcd.reduce(sizes.astype(np.int64)))
        return [bound // step * step if abs(bound) < EXACT / 2 else bound for bound in bounds]
    step, rounded = _fractional_step(sizes), []
    for bound in bounds:
        # Rounding is relative to a total, or where terms can cancel, to all of them.
        scale = sizes.sum() if weights.min() < 0 < weights.max() else abs(bound)
        if max(scale, abs(bound)) < _MOST_STEPS * step:
            bound = min(bound, (bound + 10 * _NOISE * scale) // step * step + TOLERANCE * scale)
        rounded.append(bound)
    return rounded


@np.errstate(over="ignore", invalid="ignore")
def _fractional_step(sizes: Floats) -> float:
    """A common divisor of decimals, or of multiples of the least size; otherwise 0."""
    scales = np.append(_DECIMAL_SCALES, 1 / sizes.min())
    for scale in scales[_are_whole(np.outer(scales, sizes[:_SAMPLE])).all(axis=1)]:
        scaled = sizes * scale
        if _are_whole(scaled).all():
            return float(np.gcd.reduce(np.rint(scaled).astype(np.int64)) / scale)
    return 0.0


def _are_whole(values: Floats) -> np.ndarray:
    return (np.abs(values - np.rint(values)) <= _NOISE * values) & (values < _MOST_STEPS)
