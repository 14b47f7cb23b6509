import pickle

import networkx as nx
import numpy as np
import pandas as pd
import pytest
from scipy import sparse

import nx_budgetcut as bc
from tests import oracle


def test_a_snapshot_answers_as_its_graph_did():
    for seed in range(30):
        G, query = oracle.random_case(seed, ("edge_budgets", "sink"))
        if oracle.allowed_sides(G, ["a"], **query):
            snapshot = bc.CutGraph.from_networkx(G, edge_attrs=["a", "b", "c"], node_attrs=["x"])
            cut = bc.budgeted_min_cut(G, "a", **query)
            G.clear()
            for graph in (snapshot, pickle.loads(pickle.dumps(snapshot))):
                again = bc.budgeted_min_cut(graph, "a", **query)
                assert again == cut and again.edges == cut.edges


def test_a_snapshot_is_immutable_and_describes_itself():
    snapshot = bc.CutGraph.from_networkx(nx.path_graph("abc"))
    with pytest.raises(AttributeError):
        snapshot._structure = None
    assert repr(snapshot) == "CutGraph(3 nodes, 2 edges, edge_attrs=['weight'], node_attrs=[])"
    assert "a" in snapshot and "z" not in snapshot and snapshot.nodes == ("a", "b", "c")


def test_a_weight_left_out_of_a_snapshot_is_not_taken_for_1():
    G = nx.Graph([(0, 1, {"km": 3, "weight": 7})])
    with pytest.raises(nx.NetworkXError, match="without the edge attribute 'weight'"):
        bc.budgeted_min_cut(bc.CutGraph.from_networkx(G, ["km"]))
    del G[0][1]["weight"]
    assert bc.budgeted_min_cut(bc.CutGraph.from_networkx(G, ["km"])).value == 1


def test_a_callable_sees_the_snapshots_attributes():
    snapshot = bc.CutGraph.from_networkx(nx.Graph([(0, 1, {"km": "3"})]), ["km"])
    assert bc.budgeted_min_cut(snapshot, lambda u, v, data: data["km"] + u + v).value == 4


@pytest.mark.parametrize("shape", [lambda A: A, sparse.triu, sparse.tril, sparse.dok_array])
def test_symmetric_and_triangular_matrices(shape):
    cost = sparse.csr_array([[9, 1, 4], [1, 0, 2], [4, 2, 0]])
    risk = sparse.csr_array([[0, 0, 0], [0, 0, 0.5], [0, 0.5, 0]])
    graph = bc.CutGraph.from_scipy_sparse(
        {"cost": shape(cost), "risk": shape(risk)}, {"load": np.array([1, 2, 3])}, nodes="abc"
    )
    cut = bc.budgeted_min_cut(graph, "cost", edge_budgets={"risk": 0.1}, node_budgets={"load": 2})
    assert cut.partition[0] == {"a"} and cut.edge_costs == {"cost": 5, "risk": 0}


def test_stored_zeros_are_edges_and_repeated_entries_add_without_wrapping():
    values = np.array([0, 100, 100], np.int8)
    graph = bc.CutGraph.from_scipy_sparse(
        sparse.coo_array((values, ([0, 1, 1], [1, 2, 2])), (3, 3))
    )
    assert bc.budgeted_min_cut(graph).edges == ((0, 1),)
    assert bc.budgeted_min_cut(graph, source=2, sink=1).value == 200


@pytest.mark.parametrize(
    ("matrices", "weights", "message"),
    [
        ({"a": [[0, 1], [2, 0]]}, None, "neither symmetric nor triangular"),
        ({"a": [[0, 1, 1], [1, 0, 1]]}, None, "square"),
        ({"a": [[0, -1], [-1, 0]]}, None, "negative"),
        ({"a": np.ones((2, 2)), "b": np.ones((3, 3))}, None, "differ in size"),
        ({"a": np.ones((2, 2))}, {"w": [1]}, "2 values"),
        ({"a": np.ones((2, 2))}, {"w": np.array([1, np.nan])}, "'w' of node 1"),
    ],
)
def test_bad_matrices(matrices, weights, message):
    with pytest.raises(nx.NetworkXError, match=message):
        bc.CutGraph.from_scipy_sparse(
            {k: sparse.csr_array(A) for k, A in matrices.items()}, weights
        )


def test_a_calls_defaults_fill_a_snapshots_missing_weights():
    snapshot = bc.CutGraph.from_networkx(nx.Graph([(0, 1), (1, 2, {"weight": 3})]))
    with pytest.warns(UserWarning, match="no 'weight'"):
        assert bc.budgeted_min_cut(snapshot).value == 1
    assert bc.budgeted_min_cut(snapshot, defaults={"weight": 5}).value == 3


def with_a_free_edge():
    return sparse.coo_array(([4, 0, 5], ([0, 1, 2], [1, 2, 3])), (4, 4))


@pytest.mark.filterwarnings("error")
def test_a_stored_zero_is_an_edge():
    for format in ("csr", "csc", "coo", "lil", "dok"):
        assert len(edges_of(with_a_free_edge().asformat(format))) == 3
    assert len(edges_of(with_a_free_edge().tobsr((1, 1)))) == 3
    assert len(edges_of(sparse.dia_array(nx.adjacency_matrix(nx.path_graph(4))))) == 3


def test_zeros_that_may_be_padding_are_dropped_with_a_warning():
    for matrix in (with_a_free_edge().todia(), with_a_free_edge().tobsr((2, 2))):
        with pytest.warns(UserWarning, match="may be padding"):
            assert edges_of(matrix) == {(0, 1): 4, (2, 3): 5}


def edges_of(matrix):
    graph = bc.CutGraph.from_scipy_sparse(matrix)
    structure, column = graph._structure, graph._held["edge"].columns["weight"]
    ends = zip(structure.tail.tolist(), structure.head.tolist(), strict=True)
    return dict(zip(ends, column.at(np.arange(len(structure.tail))), strict=True))


@pytest.mark.filterwarnings("ignore:.*may be padding")
@pytest.mark.parametrize("kind", ["array", "matrix"])
@pytest.mark.parametrize("format", ["csr", "csc", "coo", "lil", "dok", "dia", "bsr"])
def test_every_format_is_read_alike_and_left_as_it_is(format, kind):
    for seed in range(10):
        upper = np.triu(np.random.default_rng(seed).integers(-9, 9, (7, 7)).clip(0))
        wanted = {(u, v): upper[u, v] for u, v in zip(*upper.nonzero(), strict=True) if u != v}
        for dense in (upper, upper.T, upper + upper.T):
            matrix = getattr(sparse, f"{format}_{kind}")(dense)
            before = pickle.dumps(matrix)
            assert edges_of(matrix) == wanted
            assert pickle.dumps(matrix) == before


def test_a_snapshot_does_not_share_its_matrixs_memory():
    matrix = sparse.csr_array([[0, 1.5], [0, 0]])
    graph = bc.CutGraph.from_scipy_sparse(matrix)
    matrix.data[:], matrix.indices[:] = 7, 0
    assert bc.budgeted_min_cut(graph).value == 1.5


@pytest.mark.parametrize(
    ("values", "total"),
    [
        ([True, True], 1),
        ([5, -2], 3),
        (np.array([200, 200], np.uint8), 400),
        (np.array([2**63, 2**63 + 1], np.uint64), 2**64 + 1),
        ([0.5, 0.25], 0.75),
    ],
)
def test_repeated_entries(values, total):
    assert edges_of(sparse.coo_array((values, ([0, 0], [1, 1])), (2, 2))) == {(0, 1): total}
    unsorted = sparse.csr_array((values, [1, 1], [0, 2, 2]), (2, 2))
    assert edges_of(unsorted) == {(0, 1): total} and unsorted.nnz == 2


@pytest.mark.parametrize("form", [sparse.csr_array, sparse.coo_array])
def test_symmetry_up_to_rounding(form):
    assert edges_of(form([[0, 0.1 + 0.2], [0.3, 0]])) == {(0, 1): 0.1 + 0.2}
    for one, other in ((0.3, 0.3 + 1e-8), (1.0, np.inf), (1.0, np.nan), (10**12, 10**12 + 1)):
        with pytest.raises(nx.NetworkXError, match="neither symmetric"):
            edges_of(form([[0, one], [other, 0]]))
    with pytest.raises(nx.NetworkXError, match=r"0 at \(1, 2\) and 3 at \(2, 1\)"):
        edges_of(form([[0, 1, 0], [1, 0, 0], [0, 3, 0]]))


def test_labelled_node_weights_are_matched_by_label():
    matrix, load = nx.to_scipy_sparse_array(nx.path_graph(3)), pd.Series({"c": 1, "b": 5, "a": 9})
    for weights in ({"load": load}, {"load": load.to_dict()}, load.to_frame("load")):
        graph = bc.CutGraph.from_scipy_sparse(matrix, weights, nodes="abc")
        assert bc.min_size_cut(graph, "load").partition[0] == {"c"}
    graph = bc.CutGraph.from_scipy_sparse(matrix, {"load": pd.Series({2: 1, 0: 5, 1: 9})})
    assert bc.min_size_cut(graph, "load").partition[0] == {2}
    with pytest.raises(nx.NetworkXError, match=r"node 'd' has no row.*defaults="):
        bc.CutGraph.from_scipy_sparse(matrix, {"load": load}, nodes="abd")
    graph = bc.CutGraph.from_scipy_sparse(matrix, {"load": load}, nodes="abd", defaults={"load": 0})
    assert bc.min_size_cut(graph, "load").partition[0] == {"d"}


def test_a_labelled_matrix_is_matched_by_label():
    frame = nx.to_pandas_adjacency(nx.Graph([("a", "b", {"weight": 5}), ("b", "c")]))
    graph = bc.CutGraph.from_scipy_sparse(frame[list("bca")], nodes="cab")
    assert bc.budgeted_min_cut(graph).partition[0] == {"c"}
