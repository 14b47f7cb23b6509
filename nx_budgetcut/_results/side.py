"""From a solver's arrays back to labels and exact totals."""

from collections.abc import Hashable, Iterable
from functools import cached_property
from itertools import compress

import numpy as np

from .._core.arrays import Ints, Longs, Mask
from .._input.numbers import Columns, Number
from .._input.structure import Criterion, Edge, Structure
from .._separators.node_splitting import REMOVED
from .details import Partition, Question


class _Labelled:
    """The details of a result whose nodes each have a `_rank`, computed when first read."""

    def __init__(
        self, structure: Structure, edge_columns: Columns, node_columns: Columns, question: Question
    ) -> None:
        self._structure = structure
        self._edge_columns = edge_columns
        self._node_columns = node_columns
        self._removed: Longs | None = None  # edges that are no longer in the graph
        self.question = question

    @property
    def _rank(self) -> np.ndarray:
        """The number of each node's part."""
        raise NotImplementedError

    def labels(self) -> Iterable[Hashable]:
        return self._structure.names()

    @cached_property
    def sizes(self) -> tuple[int, ...]:
        return tuple(np.bincount(self._rank).tolist())

    @cached_property
    def crossing(self) -> Longs:
        rank, structure = self._rank, self._structure
        is_cut = np.less if structure.keeps_direction else np.not_equal
        edges = np.flatnonzero(is_cut(rank.take(structure.tail), rank.take(structure.head)))
        return edges if self._removed is None else np.setdiff1d(edges, self._removed)

    def count_between(self) -> int:
        """The edges between the parts, whichever way they point."""
        rank, structure = self._rank, self._structure
        return int(np.count_nonzero(rank.take(structure.tail) != rank.take(structure.head)))

    @cached_property
    def partition(self) -> Partition:
        rank, nodes = self._rank, self._structure.nodes
        members = ((rank == part).tobytes() for part in range(len(self.sizes)))
        return tuple(frozenset(compress(nodes, chosen)) for chosen in members)

    @cached_property
    def edges(self) -> tuple[Edge, ...]:
        return self.name(self.crossing)

    def name(self, edges: Longs) -> tuple[Edge, ...]:
        """Cut edges, each from its end in the earlier part; or arcs, as they are."""
        structure, rank = self._structure, self._rank
        tail, head = structure.tail[edges], structure.head[edges]
        if not structure.directed:
            outward = rank[tail] < rank[head]
            tail, head = np.where(outward, tail, head), np.where(outward, head, tail)
        return tuple(structure.labels(tail, head, edges))

    @cached_property
    def edge_costs(self) -> dict[Criterion, Number]:
        return {name: column.total(self.crossing) for name, column in self._edge_columns.items()}


class Side(_Labelled):
    """A cut whose side S is `mask`. It keeps one bit for each node."""

    def __init__(
        self,
        structure: Structure,
        edge_columns: Columns,
        node_columns: Columns,
        question: Question,
        mask: Mask,
        removed: Longs | None = None,
    ) -> None:
        super().__init__(structure, edge_columns, node_columns, question)
        self._in_t, self._removed = np.packbits(~mask), removed

    @property
    def _rank(self) -> np.ndarray:
        return np.unpackbits(self._in_t, count=len(self._structure.nodes))

    @cached_property
    def node_weights(self) -> dict[Criterion, Number]:
        members = np.flatnonzero(self._rank == 0)
        return {name: column.total(members) for name, column in self._node_columns.items()}


class Parts(_Labelled):
    """A split that puts each node in the `part` of that number."""

    def __init__(
        self,
        structure: Structure,
        edge_columns: Columns,
        node_columns: Columns,
        question: Question,
        part: Ints,
    ) -> None:
        super().__init__(structure, edge_columns, node_columns, question)
        self.part = part

    @property
    def _rank(self) -> np.ndarray:
        return self.part

    @cached_property
    def node_weights(self) -> dict[Criterion, tuple[Number, ...]]:
        members = [np.flatnonzero(self.part == part) for part in range(len(self.sizes))]
        return {name: tuple(map(c.total, members)) for name, c in self._node_columns.items()}


class Separation(Parts):
    """A node cut. Its parts are S, T and the removed nodes, whose totals are its `edge_costs`."""

    @cached_property
    def sizes(self) -> tuple[int, ...]:
        return tuple(np.bincount(self.part, minlength=3).tolist())

    @cached_property
    def edges(self) -> tuple[Edge, ...]:
        structure, is_removed = self._structure, self.part == REMOVED
        edges = np.flatnonzero(is_removed[structure.tail] | is_removed[structure.head])
        return tuple(structure.labels(structure.tail[edges], structure.head[edges], edges))

    @cached_property
    def edge_costs(self) -> dict[Criterion, Number]:
        removed = np.flatnonzero(self.part == REMOVED)
        return {name: column.total(removed) for name, column in self._edge_columns.items()}

    @cached_property
    def node_weights(self) -> dict[Criterion, tuple[Number, ...]]:
        return {name: totals[:2] for name, totals in super().node_weights.items()}
