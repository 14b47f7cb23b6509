"""A result in the terms of the user's own tables and files."""

from collections.abc import Hashable, Iterable, Mapping, Sequence
from contextlib import suppress
from typing import Any

import networkx as nx
import numpy as np

from .._input.foreign import not_a_graph
from .._input.messages import brief, criterion_name
from .._input.numbers import Number
from .._input.snapshot import CutGraph
from .._input.structure import Criterion, Edge


def spelled_as_in(G: nx.Graph | CutGraph, edges: Sequence[Edge], are_arcs: bool) -> list[Edge]:
    """`edges` as G lists them. In a directed G, an undirected edge stands for both its arcs."""
    return edges_at(G, edges, (), are_arcs)


def edges_at(
    G: nx.Graph | CutGraph, edges: Sequence[Edge], nodes: Iterable[Hashable], are_arcs: bool
) -> list[Edge]:
    """Likewise, with every edge of the `nodes`."""
    nodes = set(nodes)
    if isinstance(G, CutGraph):
        structure = G._structure
        listed, directed = structure.labels(structure.tail, structure.head), structure.directed
    elif isinstance(G, nx.Graph):
        ends = set(G) if nodes else {v for edge in edges for v in edge[:2]}
        listed, directed = _listed_at(G, ends), G.is_directed()
    else:
        raise not_a_graph(G)
    for node in [node for node in nodes if node not in G][:1]:
        raise nx.NetworkXError(f"G has no node {brief(node)}; pass the graph that was cut")

    meant = {edge: edge for edge in edges}
    if not (directed and are_arcs):
        meant = {_reversed(edge): edge for edge in edges} | meant
    found: dict[Edge, None] = {}
    for edge in listed:
        is_meant = edge in meant or edge[0] in nodes or edge[1] in nodes
        if is_meant and (directed or _reversed(edge) not in found):
            found[edge] = None
    for edge in edges:
        if edge not in found and (_reversed(edge) not in found or (directed and are_arcs)):
            raise nx.NetworkXError(f"G has no edge {brief(edge)}; pass the graph that was cut")
    return list(found)


def _listed_at(G: nx.Graph, nodes: set[Hashable]) -> list[Edge]:
    """What the adjacency lists of `nodes` hold, in the graph's order."""
    rows = [(u, G._adj[u]) for u in G._adj if u in nodes]
    if G.is_multigraph():
        return [(u, v, key) for u, row in rows for v in row for key in row[v]]
    return [(u, v) for u, row in rows for v in row]


def _reversed(edge: Edge) -> Edge:
    return edge[1], edge[0], *edge[2:]


def _plain(label: Any) -> Any:
    """A label without NumPy's types, which pandas leaves in graphs and JSON refuses."""
    if type(label) is tuple:
        return tuple(map(_plain, label))
    return label.item() if isinstance(label, np.number | np.bool_ | np.str_) else label


def plain_nodes(nodes: Iterable[Hashable]) -> list[Any]:
    """Sorted, so that the list is the same in every run."""
    labels = sorted(plain_labels(nodes), key=repr)
    with suppress(TypeError):
        return sorted(labels)
    return labels


def plain_labels(labels: Iterable[Hashable]) -> list[Any]:
    return list(map(_plain, labels))


def plain_edges(edges: Iterable[Edge]) -> list[list[Any]]:
    return [list(_plain(edge)) for edge in edges]


def plain_totals(totals: Mapping[Criterion, Number]) -> dict[str, Number]:
    """By name. ``None`` is "count", and a name that is taken gets a number."""
    named: dict[str, Number] = {}
    for criterion, total in totals.items():
        if isinstance(criterion, str):
            named[str(criterion)] = total
            continue
        name = stem = "count" if criterion is None else criterion_name(_plain(criterion))
        copies = 1
        while name in named or name in totals:
            copies += 1
            name = f"{stem}_{copies}"
        named[name] = total
    return named
