"""A binary max-heap of nodes in arrays. `slot[v]` is v's index in `node`, while it is there."""

from typing import NamedTuple

import numpy as np

from .arrays import Ints, Longs, int64
from .jit import subroutine

UNSEEN, TAKEN = -1, -2


class Heap(NamedTuple):
    node: Ints
    key: Longs  # by index in the heap
    slot: Ints  # by node; or UNSEEN, or TAKEN


def new_heap(n: int) -> Heap:
    return Heap(np.empty(n, np.int32), np.empty(n, np.int64), np.full(n, UNSEEN, np.int32))


@subroutine
def lift(heap: Heap, at: int, v: int, value: int) -> None:
    """Put v at index `at`, or above it, with a key no less than the one it had."""
    node, key, slot = heap
    while at > 0:
        above = (at - 1) >> 1
        if key[above] >= value:
            break
        node[at] = node[above]
        key[at] = key[above]
        slot[node[at]] = at
        at = above
    node[at] = v
    key[at] = value
    slot[v] = at


@subroutine
def lower(heap: Heap, at: int, v: int, value: int, size: int) -> None:
    """Put v at index `at`, or below it, with a key no greater than the one there."""
    node, key, slot = heap
    while 2 * at + 1 < size:
        below = 2 * at + 1
        if below + 1 < size and key[below + 1] > key[below]:
            below += 1
        if key[below] <= value:
            break
        node[at] = node[below]
        key[at] = key[below]
        slot[node[at]] = at
        at = below
    node[at] = v
    key[at] = value
    slot[v] = at


@subroutine
def pop(heap: Heap, size: int) -> int:
    """Take the top node. `size` is the number of nodes that will be left."""
    top = heap.node[0]
    lower(heap, int64(0), int64(heap.node[size]), heap.key[size], size)
    heap.slot[top] = TAKEN
    return top
