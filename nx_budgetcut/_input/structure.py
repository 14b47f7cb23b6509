"""Reading a NetworkX graph into one sparse structure with columns beside it.

Reading a NetworkX graph can cost more than solving it, so its loops run inside `map`,
`itertools` and NumPy.
"""

import difflib
import struct
from collections.abc import Callable, Hashable, Iterable, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass
from itertools import chain, compress
from operator import getitem, itemgetter, methodcaller
from typing import Any

import networkx as nx
import numpy as np
from scipy import sparse

from .._core.arrays import Ints
from .messages import brief, criterion_name
from .numbers import Column, pack_integers, read_column, to_number

Criterion = Hashable | Callable[..., Any] | None

MOST_ITEMS = 2**30 - 1
"""The most nodes, and the most edges: both directions of an edge have 32-bit indices."""


@dataclass(frozen=True, eq=False)
class Structure:
    """The nodes and edges of a graph. Edge e is the e-th stored entry of `matrix`.

    `matrix` is upper triangular, with one entry for each parallel edge. Costs lie in columns
    beside it, since a matrix for each criterion would lose the edges that cost nothing.
    """

    nodes: Sequence[Hashable]
    index: Mapping[Hashable, int]
    matrix: sparse.csr_array
    tail: Ints
    keys: Sequence[Hashable] | None

    @classmethod
    def build(
        cls, index: Mapping[Hashable, int], tail: Ints, head: Ints, keys: list[Hashable] | None
    ) -> "Structure":
        """From edges sorted by tail."""
        n = len(index)
        starts = np.zeros(n + 1, np.int32)
        np.cumsum(np.bincount(tail, minlength=n), out=starts[1:])
        matrix = sparse.csr_array((np.ones(len(head), bool), head, starts), shape=(n, n))
        return cls(list(index), index, matrix, tail, keys)

    @property
    def head(self) -> Ints:
        return self.matrix.indices

    def edge_name(self, edge: int) -> str:
        ends = (self.nodes[self.tail[edge]], self.nodes[self.head[edge]])
        return f"edge {brief(ends if self.keys is None else (*ends, self.keys[edge]))}"

    def node_name(self, node: int) -> str:
        return f"node {brief(self.nodes[node])}"


def check_size(nodes: int, edges: int) -> None:
    if nodes < 2:
        raise nx.NetworkXError(f"a cut needs at least two nodes, and the graph has {nodes}")
    if max(nodes, edges) > MOST_ITEMS:
        raise nx.NetworkXError(f"at most {MOST_ITEMS:,} nodes and as many edges are supported")


def read_networkx(G: nx.Graph) -> tuple[Structure, list[Mapping[Any, Any]]]:
    """The graph's structure without its loops, and each edge's attributes."""
    if not isinstance(G, nx.Graph):
        raise TypeError(f"G must be a NetworkX graph or a CutGraph, not {type(G).__name__}")
    if G.is_directed():
        raise nx.NetworkXNotImplemented(
            "not implemented for directed graphs. G.to_undirected() keeps one of two opposite "
            "edges; nx.MultiGraph(list(G.edges(data=True))) keeps both, without node data; "
            "for a street network, osmnx.convert.to_undirected(G) keeps each street once"
        )
    origin = G
    while isinstance(getattr(origin, "_graph", None), nx.Graph):
        origin = origin._graph
    # A view may iterate over a set, whose order changes with PYTHONHASHSEED.
    nodes = list(G._adj) if origin is G else list(filter(G.__contains__, origin))
    rows = list(G._adj.values()) if origin is G else [dict(G._adj[v].items()) for v in nodes]
    n = len(nodes)
    index = dict(zip(nodes, range(n), strict=True))
    if origin is not G:
        rows = [{v: row[v] for v in sorted(row, key=index.__getitem__)} for row in rows]

    degrees = pack_integers(map(len, rows), n)
    arcs = int(degrees.sum())
    check_size(n, arcs // 2)
    head = _positions(nodes, index, rows, arcs)
    tail = np.repeat(np.arange(n, dtype=np.int32), degrees)
    forward = tail < head
    tail, head = tail[forward], head[forward]
    data = list(compress(_values(rows), forward.tobytes()))

    keys = None
    if G.is_multigraph():
        if origin is not G:
            data = [dict(parallel.items()) for parallel in data]
        keys = list(chain.from_iterable(data))
        if len(keys) != len(data) or origin is not G:  # a view may hide all of a pair's edges
            check_size(n, len(keys))
            copies = pack_integers(map(len, data), len(data))
            pair = np.repeat(np.arange(len(data)), copies)
            tail, head, data = (
                tail.take(pair),
                head.take(pair),
                list(map(data.__getitem__, pair.tolist())),
            )
        data = list(map(getitem, data, keys))
    return Structure.build(index, tail, head, keys), data


def _positions(
    nodes: list[Hashable], index: Mapping[Hashable, int], rows: list[Any], count: int
) -> Ints:
    """The position of every neighbour in `rows`."""
    if type(nodes[0]) is int:  # small integers index an array, which is quicker than hashing
        with suppress(struct.error, TypeError):
            labels = pack_integers(nodes, len(nodes))
            if (
                labels.min() >= 0
                and labels.max() < 4 * len(nodes)
                and set(map(type, nodes)) == {int}
            ):
                position = np.empty(labels.max() + 1, np.int32)
                position[labels] = np.arange(len(nodes))
                return position.take(pack_integers(chain.from_iterable(rows), count))
    return pack_integers(map(index.__getitem__, chain.from_iterable(rows)), count).astype(np.int32)


def _values(mappings: list[Any]) -> Iterable[Any]:
    plain = not mappings or type(mappings[0]) is dict
    return chain.from_iterable(map(dict.values if plain else methodcaller("values"), mappings))


def read_criterion(
    structure: Structure,
    kind: str,
    criterion: Criterion,
    data: Sequence[Mapping[Any, Any]],
    defaults: Mapping[Hashable, Any],
) -> Column:
    """One criterion's column, from the attributes of each "edge" or of each "node"."""
    if criterion is None:
        return Column.ones(len(data))
    name = structure.edge_name if kind == "edge" else structure.node_name
    label = criterion_name(criterion)
    if callable(criterion):
        node = structure.nodes.__getitem__
        ends: list[Iterable[Hashable]] = [structure.nodes]
        if kind == "edge":
            ends = [map(node, structure.tail.tolist()), map(node, structure.head.tolist())]
        return read_column(list(map(criterion, *ends, data)), lambda i: f"{label} of {name(i)}")

    try:
        raw = _lookup(criterion, data)
    except KeyError:
        if criterion in defaults:
            default = defaults[criterion]
        elif kind == "edge" and criterion == "weight":
            default = 1
        else:
            raise nx.NetworkXError(_absence(kind, criterion, data, name)) from None
        raw = list(map(methodcaller("get", criterion, default), data))
    return read_column(raw, lambda i: f"attribute {label} of {name(i)}")


def _lookup(attribute: Hashable, data: Sequence[Mapping[Any, Any]]) -> list[Any]:
    # Indexing a defaultdict would add the attribute to the user's graph.
    if data and type(data[0]) is not dict and not all(attribute in item for item in data):
        raise KeyError(attribute)
    return list(map(itemgetter(attribute), data))


def _absence(
    kind: str, attribute: Hashable, data: Sequence[Mapping[Any, Any]], name: Callable[[int], str]
) -> str:
    lacking = [i for i, item in enumerate(data) if attribute not in item]
    if len(lacking) == len(data):
        known = dict.fromkeys(chain.from_iterable(data))
        return f"no {kind} has the attribute {brief(attribute)}{suggestion(attribute, known)}"
    return (
        f"{name(lacking[0])} has no attribute {brief(attribute)}, which {len(lacking)} of "
        f"{len(data)} {kind}s lack; pass defaults={{{brief(attribute)}: value}} to fill the gaps"
    )


def suggestion(attribute: Hashable, known: Iterable[Hashable]) -> str:
    """The end of a message about an unknown attribute."""
    names = {str(name).lower(): name for name in known if name is not None and not callable(name)}
    close = difflib.get_close_matches(str(attribute).lower(), names, n=1)
    if close:
        return f"; did you mean {brief(names[close[0]])}?"
    return f"; the attributes are {brief(list(names.values()))}" if names else ""


def check_defaults(defaults: Mapping[Hashable, Any] | None) -> Mapping[Hashable, Any]:
    if defaults is None:
        return {}
    if not isinstance(defaults, Mapping):
        raise TypeError(f"defaults must be a dict of attribute to value, not {brief(defaults)}")
    for name, value in defaults.items():
        try:
            to_number(value)
        except ValueError as fault:
            raise ValueError(f"defaults[{brief(name)}] is {brief(value)}, which {fault}") from None
    return defaults
