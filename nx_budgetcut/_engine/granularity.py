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
            weights = graph.column(row)
            limit[row], minimum[row] = _rounded(weights, limit.item(row), minimum.item(row))
    return limit, minimum


def _rounded(weights: Floats, limit: float, minimum: float) -> tuple[float, float]:
    weights = weights[weights > 0]
    if not len(weights) or weights.max() >= EXACT / len(weights):
        return limit, minimum
    if (weights == np.floor(weights)).all():  # their sums are exact
        step = float(np.gcd.reduce(weights.astype(np.int64)))
        limit = limit // step * step if limit < EXACT else limit
        return limit, -(-minimum // step) * step if minimum < EXACT / 2 else minimum
    if step := _fractional_step(weights):
        if limit < _MOST_STEPS * step:
            limit = min(limit, limit * (1 + 10 * _NOISE) // step * step * (1 + TOLERANCE))
        if minimum < _MOST_STEPS * step:
            minimum = max(minimum, -(-minimum * (1 - 10 * _NOISE) // step) * step * (1 - TOLERANCE))
    return limit, minimum


@np.errstate(over="ignore", invalid="ignore")
def _fractional_step(weights: Floats) -> float:
    """A common divisor of decimals, or of multiples of the least weight; otherwise 0."""
    scales = np.append(_DECIMAL_SCALES, 1 / weights.min())
    for scale in scales[_are_whole(np.outer(scales, weights[:_SAMPLE])).all(axis=1)]:
        scaled = weights * scale
        if _are_whole(scaled).all():
            return float(np.gcd.reduce(np.rint(scaled).astype(np.int64)) / scale)
    return 0.0


def _are_whole(values: Floats) -> np.ndarray:
    return (np.abs(values - np.rint(values)) <= _NOISE * values) & (values < _MOST_STEPS)
