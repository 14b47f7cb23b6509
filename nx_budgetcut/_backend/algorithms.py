"""NetworkX's connectivity functions, with its signatures, results and exceptions."""

import math
from collections.abc import Hashable, Iterator
from decimal import Decimal
from fractions import Fraction
from functools import partial
from operator import methodcaller
from typing import Any

import networkx as nx

from .._calls.outcome import best_cut
from .._calls.problem import Problem
from .._calls.progress import running
from .._engine.goal import First
from .._input.adjacency import read_networkx
from .._input.attributes import describe_value
from .._input.numbers import read_column
from .._input.snapshot import CutGraph, with_weights
from .._problems.optimum import minimize
from .._problems.subgraphs import edge_connected_pieces, groups
from .._results.cut import Cut
from .._results.errors import TooLarge


def stoer_wagner(
    G: nx.Graph, weight: Hashable = "weight", heap: Any = None
) -> tuple[Any, tuple[list[Hashable], list[Hashable]]]:
    if len(G) < 2:
        raise nx.NetworkXError("graph has less than two nodes.")
    with running("stoer_wagner", {}) as clock:
        try:
            problem = Problem(_weighted(G, weight), ["weight"], {})
            if problem.instance.graph.pieces()[0] > 1:
                raise nx.NetworkXError("graph is not connected.")
            cut = best_cut(problem, clock)
        except nx.NetworkXUnfeasible:  # every cut is infinite
            return math.inf, (list(G)[:1], list(G)[1:])
        except TooLarge as refusal:
            raise NotImplementedError(str(refusal)) from None
        except nx.NetworkXError as fault:
            if "which is negative" not in str(fault):
                raise
            raise nx.NetworkXError("graph has a negative-weighted edge.") from fault
    S, nodes = cut.partition[0], problem.structure.nodes
    weights = [G._adj[u][v].get(weight, 1) for u, v in cut.edges]
    value = sum(weights) if any(isinstance(w, Fraction | Decimal) for w in weights) else cut.value
    return value, ([v for v in nodes if v in S], [v for v in nodes if v not in S])


def _weighted(G: nx.Graph, weight: Hashable) -> CutGraph:
    """As NetworkX reads weights: a missing one is 1, and nothing else is a gap."""
    structure, rows = read_networkx(G)
    raw = list(map(methodcaller("get", weight, 1), rows))
    return with_weights(
        structure, read_column(raw, partial(describe_value, structure, "edge", weight))
    )


def edge_connectivity(
    G: nx.Graph,
    s: Hashable = None,
    t: Hashable = None,
    flow_func: Any = None,
    cutoff: float | None = None,
) -> float:
    cut = _fewest_edges("edge_connectivity", G, s, t)
    value = cut.value if cut else 0
    if cutoff is None or value <= cutoff:
        return value
    if s is None:
        return cutoff
    # A flow stops at the first whole unit that reaches the cutoff; preflow_push takes no cutoff.
    return value if flow_func is nx.flow.preflow_push else math.ceil(cutoff)


def minimum_edge_cut(
    G: nx.Graph, s: Hashable = None, t: Hashable = None, flow_func: Any = None
) -> set[tuple[Hashable, ...]]:
    cut = _fewest_edges("minimum_edge_cut", G, s, t)
    if cut and cut.value == 0 and s is None:
        raise nx.NetworkXError("Input graph is not connected")
    return set(cut.edges) if cut else set()


def _fewest_edges(title: str, G: nx.Graph, s: Hashable, t: Hashable) -> Cut | None:
    """The cut with the fewest edges, between s and t if given; None for a lone node."""
    if (s is None) != (t is None):
        raise nx.NetworkXError("Both source and target must be specified.")
    for node in () if s is None else (s, t):
        if node not in G:
            raise nx.NetworkXError(f"node {node} not in graph")
    if s is not None and s == t:
        raise nx.NetworkXError("source and sink are the same node")
    if len(G) == 0:
        raise nx.NetworkXPointlessConcept("Connectivity is undefined for the null graph.")
    if len(G) == 1:
        return None
    with running(title, {}) as clock:
        return best_cut(Problem(G, [None], {"source": s, "sink": t}), clock)


def is_k_edge_connected(G: nx.Graph, k: int) -> bool:
    if k < 1:
        raise ValueError(f"k must be positive, not {k}")
    if len(G) < k + 1:
        return False
    with running("is_k_edge_connected", {}) as clock:
        goal = First(Problem(G, [None], {"edge_budgets": {None: k - 1}}).instance)
        minimize(goal, clock)
    return goal.side is None


def k_edge_subgraphs(G: nx.Graph, k: int) -> Iterator[set[Hashable]]:
    if k < 1:
        raise ValueError("k cannot be less than 1")
    if len(G) <= k:
        return ({node} for node in list(G))
    with running("k_edge_subgraphs", {}) as clock:
        problem = Problem(G, [None], {})
        label = edge_connected_pieces(problem.instance, int(k), clock)
    nodes = problem.structure.nodes
    return ({nodes[v] for v in members.tolist()} for members in groups(label))
