"""Disjoint sets in one array: ``parent[v] == v`` at a root, and a root is its set's least node."""

from collections.abc import Iterable

import numpy as np

from .arrays import Ints, Longs, Mask
from .jit import kernel, subroutine


@subroutine
def find(parent: Ints, node: int) -> int:
    while parent[node] != node:
        parent[node] = parent[parent[node]]
        node = parent[node]
    return node


@subroutine
def union(parent: Ints, a: int, b: int) -> bool:
    """Join two nodes' sets. Return whether they were apart."""
    a, b = find(parent, a), find(parent, b)
    if a < b:
        parent[b] = a
    else:
        parent[a] = b
    return a != b


@kernel
def label_sets(parent: Ints, tail: Ints, head: Ints, joined: Mask) -> int:
    """Overwrite `parent` with consecutive labels, and return how many there are."""
    for edge in range(len(tail)):
        if joined[edge]:
            union(parent, tail[edge], head[edge])
    count = 0
    for node in range(len(parent)):
        if parent[node] == node:
            parent[node] = count
            count += 1
        else:  # a parent is an earlier node, so it holds its label already
            parent[node] = parent[parent[node]]
    return count


def components(
    n: int, tail: Ints, head: Ints, joined: Mask, groups: Iterable[Longs] = ()
) -> tuple[int, Ints]:
    """Count and label the components of the `joined` edges, in the order of their first nodes.

    The nodes of each of the disjoint, sorted `groups` count as joined too.
    """
    label = np.arange(n, dtype=np.int32)
    for group in groups:
        label[group] = group[:1]
    return label_sets(label, tail, head, joined), label


def leaders(label: Ints) -> Ints:
    """By node: the first node that has its label. The labels are consecutive, from 0."""
    return np.unique(label, return_index=True)[1].astype(np.int32).take(label)


def spanning_forest(n: int, tail: Ints, head: Ints) -> Mask:
    """Kruskal's: the edges that join two trees, when all are taken in turn."""
    is_kept = np.empty(len(tail), bool)
    _span(tail, head, np.arange(n, dtype=np.int32), is_kept)
    return is_kept


@kernel
def _span(tail: Ints, head: Ints, parent: Ints, is_kept: Mask) -> None:
    for edge in range(len(tail)):
        is_kept[edge] = union(parent, tail[edge], head[edge])
