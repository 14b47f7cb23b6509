"""From a solver's mask back to labels and exact totals."""

from collections.abc import Hashable
from functools import cached_property
from itertools import compress

import numpy as np

from .._core.arrays import Longs, Mask, unpack_side
from .._input.numbers import Number
from .._input.snapshot import Columns
from .._input.structure import Criterion, Structure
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
    def _mask(self) -> Mask:
        return unpack_side(self._bits, len(self._structure.nodes))

    @cached_property
    def crossing(self) -> Longs:
        mask = self._mask
        edges = np.flatnonzero(mask.take(self._structure.tail) != mask.take(self._structure.head))
        return edges if self._removed is None else np.setdiff1d(edges, self._removed)

    @cached_property
    def partition(self) -> Partition:
        mask, nodes = self._mask, self._structure.nodes
        inside, outside = mask.tobytes(), (~mask).tobytes()
        return frozenset(compress(nodes, inside)), frozenset(compress(nodes, outside))

    @property
    def sizes(self) -> tuple[int, int]:
        inside = int(np.count_nonzero(self._mask))
        return inside, len(self._structure.nodes) - inside

    @cached_property
    def edges(self) -> tuple[tuple[Hashable, ...], ...]:
        return self.name(self.crossing)

    def name(self, edges: Longs) -> tuple[tuple[Hashable, ...], ...]:
        """Edges between the sides, each with its end in S first."""
        structure = self._structure
        tail, head = structure.tail[edges], structure.head[edges]
        outward = self._mask[tail]
        parts = [
            map(structure.nodes.__getitem__, np.where(outward, a, b).tolist())
            for a, b in ((tail, head), (head, tail))
        ]
        if structure.keys is not None:
            parts.append(map(structure.keys.__getitem__, edges.tolist()))
        return tuple(zip(*parts, strict=True))

    @cached_property
    def edge_costs(self) -> dict[Criterion, Number]:
        return {name: column.total(self.crossing) for name, column in self._edge_columns.items()}

    @cached_property
    def node_weights(self) -> dict[Criterion, Number]:
        members = np.flatnonzero(self._mask)
        return {name: column.total(members) for name, column in self._node_columns.items()}
