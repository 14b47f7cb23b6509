"""Refusing other libraries' objects, with the way to convert each."""

from .messages import library_of, type_name

_TO_A_GRAPH = {
    "igraph": "G.to_networkx() converts it",
    "scipy": "bc.CutGraph.from_scipy_sparse(G) converts it",
    "numpy": "bc.CutGraph.from_scipy_sparse(G) converts an adjacency matrix",
    "pandas": "nx.from_pandas_edgelist converts a table of edges, and "
    "bc.CutGraph.from_scipy_sparse an adjacency matrix",
    "polars": "nx.from_pandas_edgelist(G.to_pandas(), ...) converts a table of edges",
    "geopandas": "libpysal.graph.Graph.build_contiguity(G).to_networkx() joins adjacent polygons",
    "gerrychain": "graph.to_networkx_graph() converts its Graph",
    "libpysal": "G.to_networkx() converts it. That numbers the nodes of a W from 0, in the order "
    "of its id_order",
    "pandapower": "pandapower.topology.create_nxgraph(net) gives its graph",
    "pypsa": "network.graph() gives its graph",
    "wntr": "model.to_graph() gives its graph",
}

_BY_PANDAS = "Its rows have no labels, so pass table.to_pandas().set_index(...), with the columns "
_TO_A_TABLE = dict.fromkeys(["polars", "pyarrow"], _BY_PANDAS + "that name the nodes or edges")


def not_a_graph(G: object) -> TypeError:
    advice = _TO_A_GRAPH.get(library_of(G))
    refusal = f"G must be a NetworkX graph or a CutGraph, not {type_name(G)}"
    return TypeError(f"{refusal}; {advice}" if advice else refusal)


def not_a_table(expected: str, table: object) -> TypeError:
    advice = _TO_A_TABLE.get(library_of(table))
    refusal = f"{expected}, not {type_name(table)}"
    return TypeError(f"{refusal}. {advice}" if advice else refusal)
