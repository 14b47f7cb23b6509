"""A flood fill by breadth-first search."""

import numpy as np

from .arrays import Ints, Mask, int64
from .graph import Arcs, arcs_between, outgoing
from .jit import kernel, subroutine


@subroutine
def flood(arcs: Arcs, label: np.ndarray, blank: int, queue: Ints, size: int) -> int:
    """Spread the labels of the first `size` nodes of `queue` over the nodes labelled `blank`.

    Each node that is reached joins the queue. Return the queue's new size.
    """
    start, to, _, _ = arcs
    visit = 0
    while visit < size:
        v = queue[visit]
        visit += 1
        for arc in range(start[v], start[v + 1]):
            if label[to[arc]] == blank:
                label[to[arc]], queue[size] = label[v], to[arc]
                size += 1
    return size


def breadth_first_order(arcs: Arcs, root: int) -> Ints:
    """The nodes that `root` reaches, the nearest first."""
    label, queue = np.zeros((2, len(arcs.start) - 1), np.int32)
    label[root], queue[0] = 1, root
    return queue[: _flood_from_first(arcs, label, queue)]


def reached(n: int, tail: Ints, head: Ints, roots: Mask) -> Mask:
    """The nodes to which one-way arcs lead from the `roots`, and those too."""
    heads = np.append(head, np.flatnonzero(roots).astype(np.int32))
    tails = np.append(tail, np.full(len(heads) - len(head), n, np.int32))
    is_reached = np.zeros(n + 1, bool)
    is_reached[breadth_first_order(outgoing(arcs_between(n + 1, tails, heads), n), n)] = True
    return is_reached[:n]


@kernel
def _flood_from_first(arcs: Arcs, label: Ints, queue: Ints) -> int:
    return flood(arcs, label, int64(0), queue, int64(1))
