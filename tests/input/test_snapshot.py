import pickle

import networkx as nx
import numpy as np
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
    assert bc.budgeted_min_cut(snapshot).value == 1
    assert bc.budgeted_min_cut(snapshot, defaults={"weight": 5}).value == 3


def test_the_padding_of_blocks_is_no_edge():
    matrix = sparse.bsr_array(nx.to_scipy_sparse_array(nx.path_graph(4)), blocksize=(2, 2))
    assert bc.CutGraph.from_scipy_sparse(matrix).number_of_edges() == 3
