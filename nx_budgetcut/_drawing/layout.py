"""A layout for a graph that has no coordinates."""

import numpy as np
from scipy.sparse import csgraph, csr_array
from scipy.spatial.distance import pdist, squareform

from .._core.arrays import Floats, Longs

_PIVOTS = 30
_MOST_FOR_STRESS = 500
_STRESS_STEPS = 100
# Between a node and another's edge, as fractions of the extent. Markers shrink at the same rate.
_CLEARANCE_TIMES_ROOT_N, _MOST_CLEARANCE = 0.2, 0.05
_NODE_CLEARANCE = 1.5  # between two nodes, in clearances
_MOVES = np.append(0, np.outer((0.4, 0.9, 1.6, 2.4), np.exp(2j * np.pi * np.arange(12) / 12)))
_REACH = 1 + abs(_MOVES).max()
_MOVE_COST = 0.01  # for each clearance moved, where a node right on an edge costs 1
_CLEARING_ROUNDS, _MOST_VISITS, _MOST_EDGES_TO_CLEAR = 4, 800, 1000


def layout(matrix: csr_array) -> Floats:
    """Pivot MDS (Brandes and Pich), which takes linear time. Small graphs are then refined."""
    n = matrix.shape[0]
    if n == 1:
        return np.zeros((1, 2))
    linked = matrix
    count, component = csgraph.connected_components(matrix, directed=False)
    if count > 1:  # chain the components together, only to lay them out
        firsts = np.unique(component, return_index=True)[1].astype(np.int32)  # as SciPy 1.13 needs
        matrix = matrix + csr_array(
            (np.ones(count - 1, bool), (firsts[:-1], firsts[1:])), shape=(n, n)
        )
    distances = []
    nearest = np.full(n, np.inf)
    for _ in range(min(_PIVOTS, n)):  # each pivot is the node farthest from the earlier ones
        pivot = nearest.argmax()
        distances.append(csgraph.dijkstra(matrix, directed=False, unweighted=True, indices=pivot))
        nearest = np.minimum(nearest, distances[-1])
    squares = np.column_stack(distances) ** 2
    squares -= squares.mean(axis=0)
    squares -= squares.mean(axis=1, keepdims=True)
    points = squares @ np.linalg.eigh(squares.T @ squares)[1][:, :-3:-1]
    points /= np.abs(points).max()
    points += np.random.default_rng(0).normal(0, 0.1 / np.sqrt(n), points.shape)  # parts twins
    if n > _MOST_FOR_STRESS:
        return points
    points = _reduce_stress(matrix, points)
    edges = np.argwhere(np.triu((linked + linked.T).toarray()))
    return _clear_edges(edges, points) if len(edges) <= _MOST_EDGES_TO_CLEAR else points


def _reduce_stress(matrix: csr_array, points: Floats) -> Floats:
    """Stress majorization (Gansner, Koren and North): lengths come to follow distances."""
    inverse = 1 / (csgraph.dijkstra(matrix, directed=False, unweighted=True) + np.eye(len(points)))
    solve = np.linalg.pinv(csgraph.laplacian(inverse**2), hermitian=True)
    for _ in range(_STRESS_STEPS):
        lengths = squareform(pdist(points))
        pull = np.divide(inverse, lengths, out=np.zeros_like(lengths), where=lengths > 0)
        points = solve @ (pull.sum(axis=1, keepdims=True) * points - pull @ points)
    return points


def _clear_edges(edges: Longs, points: Floats) -> Floats:
    """Move nodes off the edges of others, which would seem to end at them.

    This is a local search on the distances from nodes to edges. Points are complex numbers, and
    the unit of length is the clearance.
    """
    share = min(_CLEARANCE_TIMES_ROOT_N / np.sqrt(len(points)), _MOST_CLEARANCE)
    at = points @ (1, 1j) / (share * np.ptp(points, axis=0).max())
    for _ in range(min(_CLEARING_ROUNDS, _MOST_VISITS // len(at))):
        for node in range(len(at)):
            at[node] = _best_place(node, at, edges)
    return np.column_stack((at.real, at.imag))


def _best_place(node: int, at: np.ndarray, edges: Longs) -> complex:
    """The place nearby where it is clearest of other edges, and its own edges of other nodes."""
    is_own = (edges[:, 0] == node) | (edges[:, 1] == node)
    ends, far_ends = at[edges[~is_own].T], edges[is_own].sum(axis=1) - node
    others = np.delete(at, node)
    # Only what lies within reach can come too close. An edge may touch its own far end.
    to_edges = _distance(at[node], *ends)
    to_nodes = _distance(at[:, None], at[node], at[far_ends])
    to_nodes[node] = to_nodes[far_ends, np.arange(len(far_ends))] = np.inf
    if min(to_edges.min(initial=1), to_nodes.min(initial=1)) >= 1:
        return at[node]
    passed, own = np.nonzero(to_nodes < _REACH)
    places = at[node] + _MOVES[:, None]
    distances = (
        _distance(places, *ends[:, to_edges < _REACH]),
        _distance(at[passed], places, at[far_ends[own]]),
        abs(places - others[abs(others - at[node]) < _REACH + _NODE_CLEARANCE]) / _NODE_CLEARANCE,
    )
    crowding = (np.maximum(1 - np.hstack(distances), 0) ** 2).sum(axis=1)
    return places.item((crowding + _MOVE_COST * abs(_MOVES)).argmin())


def _distance(point: np.ndarray, start: np.ndarray, end: np.ndarray) -> Floats:
    """From points to segments."""
    step, offset = end - start, point - start
    along = (offset * step.conj()).real / np.maximum(abs(step) ** 2, np.finfo(float).eps)
    return abs(offset - along.clip(0, 1) * step)
