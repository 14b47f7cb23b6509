"""A series reduction, for lists that want one failure for each lost set of sized nodes.

Take a *chain*: a path whose inner nodes have no size, and lead to nothing else that has. A failure
needs to block it at one place at most, in one direction, and loses the same sized nodes wherever
that is. So the cheapest node, and the cheapest link each way, can stand for all. A *link* is all
the edges between two nodes. Whatever loses the chain's far end loses the inner nodes beyond the
block too, so the place does not decide whether a failure is compound either.

A *spur* has no size, and hangs from a single node. No failure needs to touch it.
"""

import math
from collections import Counter, defaultdict
from typing import NamedTuple

import numpy as np

from .._core.arrays import Floats, Ints, IntTable, Longs, LongTable, Mask
from .._core.depth_first import DepthFirstTree, depth_first_tree
from .._core.graph import arcs_between, pair_codes
from .._core.union_find import components, leaders
from .elements import Elements

_SPUR = -1


class _Chains(NamedTuple):
    is_inner: Mask  # by node
    ends: IntTable  # by end and link
    of_node: Ints  # its chain, or _SPUR. Every other node and link is a chain of its own.
    of_link: Ints
    way: Longs  # by edge: twice its link, and one more if it is an arc in its chain's direction


def without_long_chains(elements: Elements, compound: bool) -> Elements:
    """The other elements of a chain take nothing any more, and what lies between is contracted."""
    matters = elements.is_source | (elements.size > 0)
    chains = _chains(elements, matters if compound else matters | _spurs_at_risk(elements, matters))
    elements = _without_equal_risks(elements, chains, compound)
    return _contracted(_without_equal_singles(elements, chains), chains)


def _spurs_at_risk(elements: Elements, matters: Mask) -> Mask:
    """Two shared risks may lose a node of a spur together. Whether their failure is compound then
    depends on where the chain is blocked: before the spur or behind it."""
    edges, nodes = _shared(elements, elements.edges), _shared(elements, elements.nodes)
    at_risk = np.zeros(len(matters), bool)
    at_risk[elements.tail[edges[:, 1]]] = at_risk[elements.head[edges[:, 1]]] = True
    at_risk[nodes[:, 1]] = True
    return at_risk & ~_between(_tree_from(elements, matters), len(matters))


def _without_equal_risks(elements: Elements, chains: _Chains, compound: bool) -> Elements:
    """Of the shared risks that block the same chains both ways, and touch no other, keep the
    cheapest.

    One that blocks several may be needed in only one, and lose inner nodes of another together with
    a second risk. So its places can decide whether a failure is compound.
    """
    touched, blocked = _chains_by_risk(elements, chains)
    is_kept, seen = np.ones(len(elements.cost), bool), set()
    for risk in sorted(touched, key=elements.cost.item):
        own = frozenset(touched[risk] - {_SPUR})
        if own <= blocked[risk] and (compound or len(own) == 1):
            is_kept[risk] = own not in seen
            seen.add(own)
    edges, nodes = (rows[is_kept[rows[:, 0]]] for rows in (elements.edges, elements.nodes))
    return elements._replace(edges=edges, nodes=nodes)


def _chains_by_risk(
    elements: Elements, chains: _Chains
) -> tuple[dict[int, set[int]], dict[int, set[int]]]:
    """The chains that each shared risk touches, and those of which it takes a node or a link."""
    touched: dict[int, set[int]] = defaultdict(set)
    blocked: dict[int, set[int]] = defaultdict(set)
    link, (risks, edges) = chains.way // 2, _shared(elements, elements.edges).T
    width = np.bincount(link)
    taken = Counter(zip(risks.tolist(), link[edges].tolist(), strict=True))
    for (risk, at), count in taken.items():
        touched[risk].add(chains.of_link.item(at))
        if count == width.item(at):
            blocked[risk].add(chains.of_link.item(at))
    for risk, node in _shared(elements, elements.nodes).tolist():
        touched[risk].add(chains.of_node.item(node))
        blocked[risk].add(chains.of_node.item(node))
    return touched, blocked


def _without_equal_singles(elements: Elements, chains: _Chains) -> Elements:
    """Of the elements that take one thing, keep a chain's cheapest node, and link each way."""
    way, ways = chains.way, 2 * len(chains.of_link)
    on_nodes, node_cost = _single(elements, elements.nodes, len(elements.size))
    on_edges, edge_cost = _single(elements, elements.edges, len(way))
    of_way = (2 * chains.of_link[:, None] + np.arange(2)).ravel()
    is_kept = _is_cheapest(np.bincount(way, edge_cost, ways), of_way)
    # A risk that is paid for anyway may take some of a link's edges, and so make it the cheapest.
    at_risk = way[elements.edges[~on_edges, 1]]
    is_kept[at_risk] |= np.bincount(way, None, ways)[at_risk] > 1
    edges = elements.edges[is_kept[way[elements.edges[:, 1]]] | ~on_edges]
    nodes = elements.nodes[
        _is_cheapest(node_cost, chains.of_node)[elements.nodes[:, 1]] | ~on_nodes
    ]
    return elements._replace(edges=edges, nodes=nodes)


def _chains(elements: Elements, matters: Mask) -> _Chains:
    n, tail, head = len(elements.size), elements.tail, elements.head
    tree = _tree_from(elements, matters)
    _, first, link = np.unique(pair_codes(tail, head), return_index=True, return_inverse=True)
    ends = np.stack((tail[first], head[first]))
    is_between = _between(tree, n)
    is_open = is_between[ends].all(axis=0)
    is_inner = ~matters & (np.bincount(ends[:, is_open].ravel(), None, n) == 2)
    links = np.tile(np.arange(n, n + len(first), dtype=np.int32), 2)
    chain = components(n + len(first), ends.ravel(), links, (is_inner[ends] & is_open).ravel())[1]
    chain[~np.append(is_between, is_open)] = _SPUR

    # The tree runs down a chain from one end, and its last link may lead back up.
    parent, rank = np.full((2, n), -1)
    parent[tree.node], rank[tree.node] = tree.parent, np.arange(len(tree.node))
    is_onward = (parent[head] == tail) | ((parent[tail] != head) & (rank[tail] > rank[head]))
    return _Chains(is_inner, ends, chain[:n], chain[n:], 2 * link + (is_onward & elements.directed))


def _contracted(elements: Elements, chains: _Chains) -> Elements:
    """Inner nodes that cannot fail merge along the links that can always be passed both ways."""
    lasts, is_lasting = chains.is_inner.copy(), np.ones(len(chains.way), bool)
    lasts[elements.nodes[:, 1]] = is_lasting[elements.edges[:, 1]] = False
    passes = np.bincount(chains.way, is_lasting, 2 * len(chains.of_link)).reshape(-1, 2) > 0
    is_joined = lasts[chains.ends].all(axis=0) & (passes.sum(axis=1) > elements.directed)
    leader = leaders(components(len(lasts), chains.ends[0], chains.ends[1], is_joined)[1])
    return elements._replace(tail=leader[elements.tail], head=leader[elements.head])


def _takes(elements: Elements) -> Longs:
    """By element: how many edges and nodes it takes."""
    return np.bincount(np.append(elements.edges[:, 0], elements.nodes[:, 0]))


def _shared(elements: Elements, rows: LongTable) -> LongTable:
    return rows[_takes(elements)[rows[:, 0]] > 1]


def _single(elements: Elements, rows: LongTable, count: int) -> tuple[Mask, Floats]:
    """By row, whether its element takes nothing else; and by edge or node, the least such cost."""
    is_single, cost = _takes(elements)[rows[:, 0]] == 1, np.full(count, math.inf)
    np.minimum.at(cost, rows[is_single, 1], elements.cost[rows[is_single, 0]])
    return is_single, cost


def _is_cheapest(cost: np.ndarray, group: Ints | Longs) -> Mask:
    """One for each group."""
    order, is_cheapest = cost.argsort(kind="stable"), np.zeros(len(cost), bool)
    is_cheapest[order[np.unique(group[order], return_index=True)[1]]] = True
    return is_cheapest


def _tree_from(elements: Elements, matters: Mask) -> DepthFirstTree:
    """Its root is a new node n, joined to all that matter."""
    n, marked = len(matters), np.flatnonzero(matters).astype(np.int32)
    ends = np.append(elements.tail, marked), np.append(elements.head, np.full_like(marked, n))
    return depth_first_tree(arcs_between(n + 1, *ends), n)


def _between(tree: DepthFirstTree, n: int) -> Mask:
    """The nodes on paths between those that matter. The others lie in spurs."""
    tops = np.flatnonzero(tree.hangs & (tree.parent != n))
    change = np.bincount(tops + 1, None, n + 2) - np.bincount(tree.end[tops], None, n + 2)
    is_between = np.zeros(n, bool)
    is_between[tree.node] = change.cumsum()[1 : len(tree.node) + 1] == 0
    return is_between
