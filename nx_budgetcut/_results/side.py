"""From a solver's mask back to labels and exact totals."""

from functools import cached_property
from itertools import compress

import numpy as np

from .._core.arrays import Longs, Mask, unpack_side
from .._input.numbers import Columns, Number
from .._input.structure import Criterion, Edge, Structure
from .details import Partition, Question


class Side:
    """The details of the cut whose side S is `mask`, each computed when first read."""

    def __init__(
        self,
        structure: Structure,
        edge_columns: Columns,
        node_columns: Columns,
        question: Question,
        mask: Mask,
        removed: Longs | None = None,
    ) -> None:
        self._structure = structure
        self._edge_columns = edge_columns
        self._node_columns = node_columns
        self._bits = np.packbits(mask)
        self._removed = removed  # edges that are no longer in the graph
        self.question = question

    @property
    def mask(self) -> Mask:
        return unpack_side(self._bits, len(self._structure.nodes))

    @cached_property
    def crossing(self) -> Longs:
        mask = self.mask
        edges = np.flatnonzero(mask.take(self._structure.tail) != mask.take(self._structure.head))
        return edges if self._removed is None else np.setdiff1d(edges, self._removed)

    @cached_property
    def partition(self) -> Partition:
        mask, nodes = self.mask, self._structure.nodes
        inside, outside = mask.tobytes(), (~mask).tobytes()
        return frozenset(compress(nodes, inside)), frozenset(compress(nodes, outside))

    @property
    def sizes(self) -> tuple[int, int]:
        inside = int(np.count_nonzero(self.mask))
        return inside, len(self._structure.nodes) - inside

    @cached_property
    def edges(self) -> tuple[Edge, ...]:
        return self.name(self.crossing)

    def name(self, edges: Longs) -> tuple[Edge, ...]:
        """Edges between the sides, each with its end in S first; or arcs, as they are."""
        structure = self._structure
        tail, head = structure.tail[edges], structure.head[edges]
        if not structure.directed:
            outward = self.mask[tail]
            tail, head = np.where(outward, tail, head), np.where(outward, head, tail)
        return tuple(structure.labels(tail, head, edges))

    @cached_property
    def edge_costs(self) -> dict[Criterion, Number]:
        return {name: column.total(self.crossing) for name, column in self._edge_columns.items()}

    @cached_property
    def node_weights(self) -> dict[Criterion, Number]:
        members = np.flatnonzero(self.mask)
        return {name: column.total(members) for name, column in self._node_columns.items()}
