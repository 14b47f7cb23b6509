"""The constraints of a plan, which couple the parts: move budgets, and nodes that lie together.

Their data are the last node criteria of the graph, so that every contraction adds them up. First
comes one for each list, which counts its nodes. Then, for each part and each move budget, comes
what a node spends by joining that part.
"""

from typing import Annotated, NamedTuple

import numpy as np

from .._core.arrays import Floats, Mask
from .._core.compiling import interrupts
from .._core.graph import Graph, once_each
from .._core.precision import ROUNDING

Moves = Annotated[Floats, 3]
"""By node, part and move budget: what the node spends by joining that part."""


class Plan(NamedTuple):
    """Its `lists` are those that contraction cannot merge, since parts must be connected."""

    parts: int
    lists: int = 0
    budgets: Floats = np.zeros(0)

    @property
    def has_moves(self) -> bool:
        return len(self.budgets) > 0

    @property
    def width(self) -> int:
        """How many node criteria it has."""
        return self.lists + self.parts * len(self.budgets)

    def moves(self, graph: Graph) -> Moves:
        first = graph.node_weight.shape[1] - self.width + self.lists
        return graph.node_weight[:, first:].reshape(graph.n, self.parts, len(self.budgets))

    def members(self, graph: Graph) -> Mask:
        """By list and node."""
        first = graph.node_weight.shape[1] - self.width
        return graph.node_weight[:, first : first + self.lists].T > 0

    def admits(self, graph: Graph, part: np.ndarray) -> bool:
        if self.has_moves:
            spent = self.moves(graph)[np.arange(graph.n), part].sum(axis=0)
            if (spent > self.budgets).any():
                return False
        return not any(np.ptp(part[nodes]) for nodes in self.members(graph))

    def propagate(self, graph: Graph, domain: Mask, by_paths: bool = False) -> bool:
        """Narrow the `domain`. Return False if that leaves no split.

        With `by_paths`, parts must be connected, so a node needs a path to its new part.
        """
        for nodes in self.members(graph):
            domain[nodes] = domain[nodes].all(axis=0)
        for at, budget in enumerate(self.budgets):
            if not domain.any(axis=1).all():
                break
            cost = np.where(domain, self.moves(graph)[:, :, at], np.inf)
            least = cost.min(axis=1)
            extra, slack = cost - least[:, None], budget * (1 + ROUNDING) - least.sum()
            domain &= extra <= slack
            for part in range(self.parts if by_paths and slack >= 0 else 0):
                domain[:, part] &= _within_reach(graph, domain, extra, part, slack)
        return bool(domain.any(axis=1).all())


def _within_reach(graph: Graph, domain: Mask, extra: Floats, part: int, slack: float) -> Mask:
    """A connected part holds a path from each of its nodes to a root, and pays for all of it.

    The roots are the nodes that it owns; or else those that it gets for nothing, if it must keep
    one.
    """
    roots = domain[:, part] & (domain.sum(axis=1) == 1)
    if not roots.any():
        roots = extra[:, part] == 0
        if np.delete(extra[roots], part, axis=1).min(axis=1).sum() <= slack:
            return np.ones(graph.n, bool)
    with interrupts.held():
        from scipy.sparse import csgraph, csr_array

    pairs = once_each(graph.tail, graph.head)
    tail, head = np.append(*pairs), np.append(*pairs[::-1])
    arcs = csr_array((extra[head, part], (tail, head)), (graph.n, graph.n))  # zeros stay arcs
    distance = csgraph.dijkstra(arcs, indices=np.flatnonzero(roots), min_only=True, limit=slack)
    return np.asarray(distance <= slack)
