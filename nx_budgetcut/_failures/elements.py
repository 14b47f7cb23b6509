"""A question about failures as arrays: all that its solvers are told."""

from typing import NamedTuple

import numpy as np

from .._core.arrays import Floats, Ints, Longs, LongTable, Mask

Chosen = tuple[int, ...]
"""The elements of one failure."""

Found = tuple[float, Chosen]
"""A failure's loss, and its elements."""


class Elements(NamedTuple):
    """A graph, and the elements that can fail in it. Each costs from 1 to `budget`."""

    tail: Ints
    head: Ints
    directed: bool  # supply runs only from an edge's tail to its head
    size: Floats  # by node
    is_source: Mask
    cost: Longs  # by element
    budget: int
    edges: LongTable  # rows of an element and an edge that it takes, ordered by element
    nodes: LongTable  # likewise with nodes
    is_whole: bool  # every sum of sizes is an exact integer


def taken_by(chosen: Chosen, rows: LongTable) -> Longs:
    """The edges or nodes in the `rows` of these elements."""
    first, last = (rows[:, 0].searchsorted(chosen, side) for side in ("left", "right"))
    return np.unique(rows[ranges(first, last), 1])


def ranges(first: np.ndarray, last: np.ndarray) -> Longs:
    """Each ``range(first, last)``, one after another."""
    lengths = last - first
    return np.arange(lengths.sum()) + (last - lengths.cumsum()).repeat(lengths)
