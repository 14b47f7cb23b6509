"""The one converter: any graph that a function takes, to a structure with columns beside it."""

from collections.abc import Iterable, Mapping
from typing import Any

import networkx as nx

from .arguments import check_flag
from .attributes import check_defaults, distinct, warn_of_assumed_weights
from .numbers import Columns
from .snapshot import CutGraph, read_graph
from .structure import Criterion, Structure
from .tables import Table


def convert(
    G: nx.Graph | CutGraph,
    edge_criteria: Iterable[Criterion],
    node_criteria: Iterable[Criterion],
    options: Mapping[str, Any],
) -> tuple[Structure, Columns, Columns]:
    """A column for each distinct criterion. `options` are a call's keywords."""
    defaults = check_defaults(options.get("defaults"))
    on_edges, on_nodes = distinct(edge_criteria), distinct(node_criteria)
    edge_data, node_data = options.get("edge_data"), options.get("node_data")
    ignore_direction = options.get("ignore_direction", False)
    check_flag("ignore_direction", ignore_direction)
    if isinstance(G, CutGraph):
        structure = G._structure
        edge_table = Table(structure, "edge", "edge_data", edge_data)
        node_table = Table(structure, "node", "node_data", node_data)
        edges = {c: G._column("edge", c, edge_table, defaults) for c in on_edges}
        nodes = {c: G._column("node", c, node_table, defaults) for c in on_nodes}
    else:
        structure, of_edges, of_nodes = read_graph(G, ignore_direction, edge_data, node_data)
        edges = {c: of_edges.column(c, defaults) for c in on_edges}
        nodes = {c: of_nodes.column(c, defaults) for c in on_nodes}
    if "weight" in edges:
        warn_of_assumed_weights(structure, edges["weight"])
    return structure, edges, nodes
