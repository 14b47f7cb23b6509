"""The object that NetworkX dispatches to. The engine is imported only when a call is served."""

from collections.abc import Callable, Mapping, Sequence
from importlib import import_module
from numbers import Real
from typing import Any

import networkx as nx

from .info import OWN, SERVED

FEWEST_NODES = 100
"""Below this NetworkX answers in milliseconds, which would not repay loading the kernels."""

_ARGUMENTS = {
    "edge_connectivity": ("G", "s", "t", "flow_func", "cutoff"),
    "minimum_edge_cut": ("G", "s", "t", "flow_func"),
    "stoer_wagner": ("G", "weight"),
}


class LiveGraph:
    """The "converted" graph: the user's own, read afresh by each call, so it is never stale."""

    __networkx_backend__ = "budgetcut"

    def __init__(self, graph: nx.Graph) -> None:
        self.graph = graph

    def is_directed(self) -> bool:
        return self.graph.is_directed()

    def is_multigraph(self) -> bool:
        return self.graph.is_multigraph()


def convert_from_nx(G: nx.Graph, *args: Any, **kwargs: Any) -> LiveGraph:
    return LiveGraph(G)


def convert_to_nx(result: Any, *, name: str | None = None) -> Any:
    return result.graph if isinstance(result, LiveGraph) else result


def _named(name: str, args: Sequence[Any], kwargs: Mapping[str, Any]) -> dict[str, Any]:
    named = dict(zip(_ARGUMENTS.get(name, ("G", "k")), args, strict=False)) | dict(kwargs)
    return named | {"G": convert_to_nx(named["G"])}


def can_run(name: str, args: Sequence[Any], kwargs: Mapping[str, Any]) -> bool | str:
    if name in OWN:
        return True
    named = _named(name, args, kwargs)
    G = named["G"]
    if not isinstance(G, nx.Graph):
        return "NetworkX's functions take a NetworkX graph"
    if G.is_directed():
        return "directed graphs are not supported"
    if name == "stoer_wagner":
        return "weight must be an attribute name" if callable(named.get("weight")) else True
    if G.is_multigraph() or nx.number_of_selfloops(G):
        return "NetworkX has its own way of counting loops and parallel edges"
    if not (named.get("flow_func") is None or callable(named["flow_func"])):
        return "flow_func is not callable"
    if not (named.get("cutoff") is None or named["cutoff"] > 0):
        return "cutoff must be positive"
    k = named.get("k", 1)
    if not (isinstance(k, Real) and k % 1 == 0):
        return "k must be an integer"
    return True


def should_run(name: str, args: Sequence[Any], kwargs: Mapping[str, Any]) -> bool | str:
    if name in OWN:
        return True
    named = _named(name, args, kwargs)
    if len(named["G"]) < FEWEST_NODES:
        return f"a graph of under {FEWEST_NODES} nodes is too small to gain"
    return "k=1 needs only a graph search" if named.get("k") == 1 else True


def _forget(G: Any) -> None:
    """Take our entry out of the graph's cache: it saves nothing, and NetworkX would warn of it."""
    cache = getattr(G, "__networkx_cache__", None) or {}
    backends = cache.get("backends", {})
    backends.pop("budgetcut", None)
    if not backends:
        cache.pop("backends", None)


def __getattr__(name: str) -> Callable[..., Any]:
    if name not in SERVED and name not in OWN:
        raise AttributeError(name)

    def serve(G: Any, *args: Any, **kwargs: Any) -> Any:
        G = convert_to_nx(G)
        _forget(G)
        if name in OWN:
            return getattr(import_module("nx_budgetcut"), name).orig_func(G, *args, **kwargs)
        return getattr(import_module(".algorithms", __package__), name)(G, *args, **kwargs)

    serve.__name__ = serve.__qualname__ = name
    return serve
