"""`CutGraph`: a graph converted once."""

from collections.abc import Hashable, Iterable, Mapping
from itertools import repeat
from operator import contains
from typing import Any, NoReturn, Self

import networkx as nx
import numpy as np

from .._core.arrays import Mask
from .matrices import read_matrices
from .messages import brief, criterion_name
from .numbers import Column, read_column
from .structure import (
    Criterion,
    Structure,
    check_defaults,
    read_criterion,
    read_networkx,
    suggestion,
)

Columns = dict[Criterion, Column]


class CutGraph:
    """An immutable snapshot of a graph, which every function takes in place of ``G``.

    Reading a NetworkX graph often takes longer than cutting it, so convert once when you ask
    many questions. Later edits to the original do not reach the snapshot. Build one with
    `from_networkx` or `from_scipy_sparse`.

    Examples
    --------
    >>> G = nx.cycle_graph(5)
    >>> nx.set_edge_attributes(G, 2, "km")
    >>> snapshot = bc.CutGraph.from_networkx(G, edge_attrs=["km"])
    >>> bc.budgeted_min_cut(snapshot, "km").value
    4
    """

    __module__ = "nx_budgetcut"
    __slots__ = ("_edge_columns", "_node_columns", "_structure", "_unweighted")

    _structure: Structure
    _edge_columns: Columns
    _node_columns: Columns
    _unweighted: Mask  # the edges without a "weight", which a later call's `defaults` may fill

    def __init__(self) -> None:
        raise TypeError("use CutGraph.from_networkx or CutGraph.from_scipy_sparse")

    @classmethod
    def _of(cls, structure: Structure, edges: Columns, nodes: Columns, unweighted: Mask) -> Self:
        graph = object.__new__(cls)
        for slot, value in zip(cls.__slots__, (edges, nodes, structure, unweighted), strict=True):
            object.__setattr__(graph, slot, value)
        return graph

    @classmethod
    def from_networkx(
        cls,
        G: nx.Graph,
        edge_attrs: Iterable[Criterion] = ("weight",),
        node_attrs: Iterable[Criterion] = (),
        *,
        defaults: Mapping[Hashable, Any] | None = None,
    ) -> Self:
        """Convert an undirected NetworkX graph.

        Parameters
        ----------
        G : nx.Graph or nx.MultiGraph
        edge_attrs, node_attrs : list of criteria
            The attribute names and callables that later calls will use. ``None``, a count,
            is always available.
        defaults : dict, optional
            Values for attributes that are missing here and there.
        """
        structure, data = read_networkx(G)
        edges, nodes = _read(G, structure, data, _listed(edge_attrs), _listed(node_attrs), defaults)
        weighted = np.fromiter(map(contains, data, repeat("weight")), bool, len(data))
        return cls._of(structure, edges, nodes, ~weighted & ("weight" not in (defaults or ())))

    @classmethod
    def from_scipy_sparse(
        cls,
        matrices: Mapping[Hashable, Any] | Any,
        node_weights: Mapping[Hashable, Any] | None = None,
        *,
        nodes: Iterable[Hashable] | None = None,
    ) -> Self:
        """Convert adjacency matrices, one for each edge criterion.

        Parameters
        ----------
        matrices : dict of name to sparse matrix
            Each is symmetric or triangular. An entry stored in any of them is an edge, even a
            stored zero; it costs 0 in the matrices that lack it. The diagonal is ignored. A
            single matrix stands for ``{"weight": matrix}``.
        node_weights : dict of name to array, optional
            One value for each row.
        nodes : list, optional
            The rows' labels. By default they are 0 to n - 1.
        """
        if not isinstance(matrices, Mapping) or hasattr(matrices, "tocoo"):
            matrices = {"weight": matrices}
        if None in matrices or None in (node_weights or ()):
            raise ValueError("None always means a count, so it cannot name a matrix or an array")
        structure, edges = read_matrices(matrices, nodes)
        columns = {
            name: _node_column(structure, name, raw) for name, raw in (node_weights or {}).items()
        }
        return cls._of(
            structure, edges, columns, np.full(len(structure.tail), "weight" not in edges)
        )

    @property
    def nodes(self) -> tuple[Hashable, ...]:
        """The nodes' labels."""
        return tuple(self._structure.nodes)

    def number_of_nodes(self) -> int:
        """The number of nodes."""
        return len(self._structure.nodes)

    def number_of_edges(self) -> int:
        """The number of edges, counting parallel ones and no loops."""
        return len(self._structure.tail)

    def __len__(self) -> int:
        return self.number_of_nodes()

    def __contains__(self, node: object) -> bool:
        return isinstance(node, Hashable) and node in self._structure.index

    def __repr__(self) -> str:
        edges = ", ".join(map(criterion_name, self._edge_columns))
        nodes = ", ".join(map(criterion_name, self._node_columns))
        return (
            f"CutGraph({len(self)} nodes, {self.number_of_edges()} edges, "
            f"edge_attrs=[{edges}], node_attrs=[{nodes}])"
        )

    def __setattr__(self, name: str, value: object) -> NoReturn:
        raise AttributeError("a CutGraph is immutable")

    def __delattr__(self, name: str) -> NoReturn:
        raise AttributeError("a CutGraph is immutable")

    def __reduce__(self) -> tuple[Any, ...]:
        return self._of, (self._structure, self._edge_columns, self._node_columns, self._unweighted)

    def _column(self, kind: str, criterion: Criterion, defaults: Mapping[Hashable, Any]) -> Column:
        held = self._edge_columns if kind == "edge" else self._node_columns
        count = self.number_of_edges() if kind == "edge" else len(self)
        gaps = self._unweighted
        if (kind, criterion) == ("edge", "weight") and (
            "weight" in defaults and gaps.any() if criterion in held else gaps.all()
        ):
            values = held[criterion].at(np.arange(count)) if criterion in held else repeat(None)
            data = [{} if gap else {criterion: x} for gap, x in zip(gaps, values, strict=False)]
            return read_criterion(self._structure, kind, criterion, data, defaults)
        if criterion in held:
            return held[criterion]
        if criterion is None:
            return Column.ones(count)
        if callable(criterion):  # it sees the attributes that the snapshot holds
            named = {name: column.at(np.arange(count)) for name, column in held.items()}
            data = [{name: values[i] for name, values in named.items()} for i in range(count)]
            return read_criterion(self._structure, kind, criterion, data, defaults)
        raise nx.NetworkXError(
            f"this CutGraph was built without the {kind} attribute {brief(criterion)} "
            f"(see {kind}_attrs){suggestion(criterion, held)}"
        )


def convert(
    G: nx.Graph | CutGraph,
    edge_criteria: Iterable[Criterion],
    node_criteria: Iterable[Criterion],
    defaults: Mapping[Hashable, Any] | None,
) -> tuple[Structure, Columns, Columns]:
    """The structure of either kind of graph, and a column for each distinct criterion."""
    if not isinstance(G, CutGraph):
        structure, data = read_networkx(G)
        return structure, *_read(G, structure, data, edge_criteria, node_criteria, defaults)
    defaults = check_defaults(defaults)
    edges = {c: G._column("edge", c, defaults) for c in _distinct(edge_criteria)}
    nodes = {c: G._column("node", c, defaults) for c in _distinct(node_criteria)}
    return G._structure, edges, nodes


def _read(
    G: nx.Graph,
    structure: Structure,
    data: list[Mapping[Any, Any]],
    edge_criteria: Iterable[Criterion],
    node_criteria: Iterable[Criterion],
    defaults: Mapping[Hashable, Any] | None,
) -> tuple[Columns, Columns]:
    defaults = check_defaults(defaults)
    edges = {
        c: read_criterion(structure, "edge", c, data, defaults) for c in _distinct(edge_criteria)
    }
    wanted = _distinct(node_criteria)
    data = list(map(G._node.__getitem__, structure.nodes)) if wanted else []
    return edges, {c: read_criterion(structure, "node", c, data, defaults) for c in wanted}


def _listed(criteria: Iterable[Criterion]) -> Iterable[Criterion]:
    return [criteria] if isinstance(criteria, str) or callable(criteria) else criteria or ()


def _distinct(criteria: Iterable[Criterion]) -> list[Criterion]:
    criteria = list(criteria)
    for criterion in criteria:
        if not isinstance(criterion, Hashable):
            raise TypeError(
                f"a criterion is an attribute name, None or a callable, not {brief(criterion)}"
            )
    return list(dict.fromkeys(criteria))


def _node_column(structure: Structure, name: Hashable, raw: Any) -> Column:
    if isinstance(raw, Mapping) or np.shape(raw) != (len(structure.nodes),):
        raise nx.NetworkXError(
            f"node_weights[{brief(name)}] must be an array of {len(structure.nodes)} values, "
            "one for each row"
        )
    return read_column(
        raw if type(raw) is np.ndarray else list(raw),
        lambda i: f"weight {brief(name)} of {structure.node_name(i)}",
    )
