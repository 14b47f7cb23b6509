"""Node-separator inequalities for connectivity (Carvajal and others, 2013), found heuristically.

If a set of nodes separates a node of a connected part from the part's root, then one of them is in
the part too. So that node's fraction is at most the sum of theirs.
"""

from collections.abc import Iterator

import numpy as np

from ..._core.arrays import Floats, Ints, Mask
from ..._core.clock import Clock
from ..._core.graph import Graph
from ..split import owners
from .linear_relaxation import Constraint

_LEAST_VIOLATION = 0.02
_MOST_PIECES = 6  # for each part


def broken_separators(
    graph: Graph, domain: Mask, fraction: Floats, clock: Clock
) -> list[Constraint]:
    """The violated inequalities around the components of the nodes more than half in a part."""
    owner, constraints = owners(domain), []
    for part in np.unique(owner[owner >= 0]).tolist():
        clock.check()
        column = fraction[:, part]
        held = column > 0.5
        component = graph.components_among(held)[1]
        anchors = np.flatnonzero(owner == part)
        root = anchors[np.bincount(component)[component[anchors]].argmax()]
        strays = np.flatnonzero(held & (component != component[root]))
        strays = strays[np.argsort(-(column[strays] + (owner[strays] == part)), kind="stable")]
        firsts = np.sort(np.unique(component[strays], return_index=True)[1])
        for node in strays[firsts[:_MOST_PIECES]]:
            for separator in _separators(graph, domain[:, part], component, node, root):
                if column[node] > column[separator].sum() + _LEAST_VIOLATION:
                    coefficient = np.append(1.0, np.full(len(separator), -1.0))
                    nodes = np.append(node, separator).astype(np.int32)
                    parts = np.full_like(nodes, part)
                    constraints.append(Constraint(parts, nodes, coefficient, 0.0, True))
    return constraints


def _separators(
    graph: Graph, allowed: Mask, component: Ints, node: int, root: int
) -> Iterator[np.ndarray]:
    """The minimal separator next to the node's component, and the one next to the root's."""
    for near, far in ((node, root), (root, node)):
        around = _neighbours(graph, component == component[near]) & allowed
        passable = allowed & ~around
        beyond = graph.components_among(passable)[1]
        yield np.flatnonzero(around & _neighbours(graph, beyond == beyond[far]))


def _neighbours(graph: Graph, nodes: Mask) -> Mask:
    near = np.zeros(graph.n, bool)
    near[graph.head[nodes.take(graph.tail)]] = near[graph.tail[nodes.take(graph.head)]] = True
    return near & ~nodes
