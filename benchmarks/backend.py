"""The NetworkX backend, against NetworkX and its peers. Every call starts from a NetworkX graph."""

import subprocess
import sys
from collections.abc import Iterator
from functools import partial
from itertools import islice
from typing import Any

import networkx as nx

from .graphs import generated, mesh, real
from .measure import agree, table, timed, timed_apart
from .pictures import image_rows

_OURS = {"backend": "budgetcut"}
_TERMINAL_SHARE = 0.05
_PEER_SECONDS = 12
_AMPLE = 10**7  # more than any node's edges can carry


def _to_igraph(G: nx.Graph, name: str) -> tuple[Any, list[Any]]:
    """For nodes numbered from 0. This is several times quicker than ``Graph.from_networkx``."""
    import igraph

    edges = list(G.edges(data=name))
    graph = igraph.Graph(len(G), [edge[:2] for edge in edges], G.is_directed())
    return graph, [edge[2] for edge in edges]


def _stoer_wagner(G: nx.Graph, backend: str) -> float:
    if backend == "igraph":
        graph, capacity = _to_igraph(G, "c0")
        return graph.mincut_value(capacity=capacity)
    with nx.config(cache_converted_graphs=False):
        return nx.stoer_wagner(G, "c0", backend=backend)[0]


def _global_cuts() -> Iterator[list[Any]]:
    for family in ("regular", "torus", "clusters"):
        G = generated(family, 2000, 2)
        backends = ("budgetcut", "networkx", "rustworkx", "igraph")
        values, times = zip(*(timed(partial(_stoer_wagner, G, b)) for b in backends), strict=True)
        agree(f"the minimum cut of {family}", len(set(values)) == 1)
        yield [family, *times, min(times[1:]) / times[0]]


def _with_terminals(G: nx.Graph, sources: Any, sinks: Any) -> nx.Graph:
    """The last two nodes are a source and a sink, tied to these."""
    s, t = len(G), len(G) + 1
    G.add_edges_from([(s, v) for v in sources], c0=_AMPLE)
    G.add_edges_from([(v, t) for v in sinks], c0=_AMPLE)
    return G


def _flow_cases() -> Iterator[tuple[str, nx.Graph]]:
    for family, n in (("regular", 20_000), ("torus", 40_000), ("mesh", 30_000)):
        if family == "mesh":
            plain = nx.from_scipy_sparse_array(mesh(n, weighted=True), edge_attribute="c0")
        else:
            plain = generated(family, n, 2)
        count = int(_TERMINAL_SHARE * n)
        scattered = nx.utils.create_py_random_state(1).sample(range(n), 2 * count)
        yield (
            f"{family} {n:,}, scattered",
            _with_terminals(plain.copy(), scattered[::2], scattered[1::2]),
        )
        by_distance = list(nx.bfs_tree(plain, 0))
        far = _with_terminals(plain.copy(), by_distance[: 4 * count], by_distance[-4 * count :])
        yield f"{family} {n:,}, far apart", far
        if family == "regular":
            yield f"{family} {n:,}, far apart, directed", far.to_directed()


def _igraph_cut(G: nx.Graph, s: int, t: int) -> tuple[float, list[list[int]]]:
    graph, capacity = _to_igraph(G, "c0")
    cut = graph.st_mincut(s, t, capacity)
    return cut.value, cut.partition


def _terminal_cuts() -> Iterator[list[Any]]:
    for name, G in _flow_cases():
        ends = len(G) - 2, len(G) - 1
        cut, seconds = timed(partial(nx.minimum_cut, G, *ends, "c0", **_OURS))
        theirs, networkx = timed(partial(nx.minimum_cut, G, *ends, "c0"))
        (value, _), igraph = timed(partial(_igraph_cut, G, *ends))
        agree(name, cut == theirs and cut[0] == value)
        edges = sum(1 for _ in nx.edge_boundary(G, cut[1][0]))
        yield [name, edges, seconds, networkx, igraph, networkx / seconds, igraph / seconds]


def _flows() -> Iterator[list[Any]]:
    for name, G in islice(_flow_cases(), 4):
        ends = len(G) - 2, len(G) - 1
        (value, _), seconds = timed(partial(nx.maximum_flow, G, *ends, "c0", **_OURS))
        (theirs, _), networkx = timed(partial(nx.maximum_flow, G, *ends, "c0"))
        agree(name, value == theirs)
        yield [name, seconds, networkx, networkx / seconds]


def _igraph_connectivity(G: nx.Graph) -> int:
    return _to_igraph(G, "c0")[0].vertex_connectivity()


def _node_connectivity() -> Iterator[list[Any]]:
    for n in (1000, 8000):
        graphs = {"scale-free": nx.barabasi_albert_graph(n, 3, seed=1)}
        graphs |= {family: generated(family, n, 2) for family in ("regular", "torus")}
        for name, G in graphs.items():
            value, seconds = timed(partial(nx.node_connectivity, G, **_OURS))
            peers = nx.node_connectivity, _igraph_connectivity
            answers = [timed_apart(partial(peer, G), _PEER_SECONDS)[:2] for peer in peers]
            agree(name, all(theirs in (None, value) for theirs, _ in answers))
            times = [spent if theirs else "no answer" for theirs, spent in answers]
            ratios = [spent / seconds for _, spent in answers]
            yield [f"{name} {n:,}", value, seconds, *times, *ratios]


_SMALL_CALL = """
import importlib.metadata, timeit
every = importlib.metadata.entry_points
importlib.metadata.entry_points = lambda **kw: [e for e in every(**kw) if e.name in {kept}]
import networkx as nx
G = nx.path_graph(5)
print(min(timeit.repeat(lambda: nx.is_connected(G), number=20_000, repeat=7)) / 20_000 * 1e6)
"""


def _small_calls() -> Iterator[list[Any]]:
    scripts = (_SMALL_CALL.format(kept=kept) for kept in ([], ["budgetcut"], ["rustworkx"]))
    times = (float(subprocess.check_output([sys.executable, "-c", each])) for each in scripts)
    yield ["nx.is_connected on 5 nodes", *times]


def _igraph_tree(G: nx.Graph) -> list[float]:
    graph, capacity = _to_igraph(G, "flow_mw")
    return sorted(graph.gomory_hu_tree(capacity).es["flow"])


def _whole_graph_jobs() -> Iterator[list[Any]]:
    G = nx.convert_node_labels_to_integers(nx.Graph(real("power_grid", "ACTIVSg2000")))
    tree, seconds = timed(partial(nx.gomory_hu_tree, G, "flow_mw", **_OURS))
    theirs, networkx = timed(partial(nx.gomory_hu_tree, G, "flow_mw"))
    values, igraph = timed(partial(_igraph_tree, G))
    agree("the tree", nx.utils.graphs_equal(tree, theirs))
    agree("the tree's values", sorted(w for *_, w in tree.edges(data="weight")) == values)
    yield ["gomory_hu_tree, ACTIVSg2000", seconds, networkx, igraph, networkx / seconds]

    def components(graph: nx.Graph, k: int, **way: str) -> set[frozenset[Any]]:
        return set(map(frozenset, nx.k_edge_components(graph, k, **way)))

    for name, graph, k in (
        ("IEEE 300", nx.Graph(real("power_grid", "300")), 3),
        ("ky4", nx.Graph(real("water_network", "ky4")), 3),
        ("clusters 400", generated("clusters", 400, 2), 7),
    ):
        found, seconds = timed(partial(components, graph, k, **_OURS))
        theirs, networkx = timed(partial(components, graph, k))
        agree(f"the components of {name}", found == theirs)
        yield [f"k_edge_components, {name}, k = {k}", seconds, networkx, "-", networkx / seconds]
    large = nx.Graph(real("power_grid", "ACTIVSg70k"))
    seconds = timed(partial(components, large, 3, **_OURS))[1]
    yield ["k_edge_components, ACTIVSg70k, k = 3", seconds, "not run", "-", "-"]


def backend() -> None:
    """NetworkX's cut functions, against NetworkX, igraph, nx-rustworkx and PyMaxflow."""
    columns = ["graph, terminals", "cut edges", "s", "NetworkX s", "igraph s"]
    table("nx.minimum_cut", [*columns, "over NetworkX", "over igraph"], _terminal_cuts())
    table("nx.maximum_flow", ["graph, terminals", "s", "NetworkX s", "over NetworkX"], _flows())
    columns = ["picture", "s", "PyMaxflow s", "from arrays s", "its speed-up from arrays"]
    table("nx.minimum_cut_value on an image grid", columns, image_rows())
    columns = ["graph", "value", "s", "NetworkX s", "igraph s", "over NetworkX", "over igraph"]
    table(f"nx.node_connectivity (peers stop at {_PEER_SECONDS} s)", columns, _node_connectivity())
    columns = ["call", "microseconds with no backend", "with this one", "with nx-rustworkx"]
    table("What an installed backend costs", columns, _small_calls())
    columns = ["job", "s", "NetworkX s", "igraph s", "over NetworkX"]
    table("Cuts between all pairs", columns, _whole_graph_jobs())
    columns = ["family", "s", "NetworkX s", "nx-rustworkx s", "igraph s", "speed-up"]
    table("nx.stoer_wagner at 2,000 nodes", columns, _global_cuts())
