"""DataFrames as matrices, and the objects of libraries that are not taken as they are."""

import io

import networkx as nx
import pandas as pd
import polars as pl
import pyarrow as pa
import pytest

import nx_budgetcut as bc

pytestmark = pytest.mark.filterwarnings("error")

read = bc.CutGraph.from_scipy_sparse

PATH = nx.Graph([(2, 0, {"c": 1, "km": 9}), (0, 1, {"c": 5, "km": 1})])


def frame(name, order=(2, 0, 1)):
    return nx.to_pandas_adjacency(PATH, list(order), weight=name)


def cheapest_edge(graph, *weight, **query):
    return set(bc.budgeted_min_cut(graph, *weight, **query).edges[0])


def test_labels_name_the_nodes():
    graph = read(frame("c"), {"load": pd.Series({0: 9, 1: 1, 2: 9})})
    assert graph.nodes == (2, 0, 1) and cheapest_edge(graph) == {0, 2}
    assert cheapest_edge(graph, node_budgets={"load": 1}) == {0, 1}


def test_columns_in_another_order_or_as_text():
    from_a_file = pd.read_csv(io.StringIO(frame("c")[[1, 2, 0]].to_csv()), index_col=0)
    for table in (frame("c")[[0, 1, 2]], from_a_file):
        assert cheapest_edge(read(table)) == {0, 2}


def test_labels_on_one_axis():
    values = frame("c").to_numpy()
    for axis in ("index", "columns"):
        assert cheapest_edge(read(pd.DataFrame(values, **{axis: list("abc")}))) == {"a", "b"}


@pytest.mark.parametrize(("nodes", "edge"), [(None, {0, 1}), ([1, 2, 0], {0, 1}), ("xyz", {*"yz"})])
def test_frames_are_matched_by_label(nodes, edge):
    graph = read({"c": frame("c"), "km": frame("km", (1, 0, 2))}, nodes=nodes)
    assert cheapest_edge(graph, "c", edge_budgets={"km": 1}) == edge


@pytest.mark.parametrize(
    ("matrices", "message"),
    [
        ({"c": frame("c"), "km": frame("km").rename(index={1: 7}, columns={1: 7})}, "'km'.* 7"),
        (frame("c").rename(columns={1: 7}), "rows and columns.* 1"),
        (frame("c").rename(index={1: 0}), "one label"),
        (frame("c")[[0, 1]], "square"),
    ],
)
def test_labels_that_do_not_match(matrices, message):
    with pytest.raises(nx.NetworkXError, match=message):
        read(matrices)


@pytest.mark.parametrize("label", ["columns", "index", "iloc", "ndim", "tocoo"])
def test_a_label_that_is_also_an_attribute(label):
    G, sizes = nx.path_graph([label, "b", "c"]), pd.Series({"c": 1, "b": 5, label: 9})
    for graph in (
        read(nx.adjacency_matrix(G), {"s": sizes}, nodes=list(G)),
        read(nx.to_pandas_adjacency(G), {"s": sizes}),
        bc.CutGraph.from_networkx(G, node_data={"s": sizes}),
    ):
        assert bc.min_size_cut(graph, "s").partition[0] == {"c"}


@pytest.mark.parametrize("array", [pa.array, pl.Series, lambda x: pa.chunked_array([x])])
def test_arrays_of_other_libraries(array):
    graph = read(frame("c"), {"s": array([9, None, 2])}, defaults={"s": 5})
    assert bc.min_size_cut(graph, "s").partition[0] == {1}


@pytest.mark.parametrize("table", [pl.DataFrame, pa.table])
def test_a_foreign_table_is_named_with_its_library(table):
    table = table({"c": [1, 2]})
    for given in (table, {"c": table["c"]}):
        with pytest.raises(TypeError, match=r"not (polars|pyarrow)\.\w+\. .*to_pandas"):
            bc.budgeted_min_cut(PATH, "c", edge_data=given)


@pytest.mark.parametrize(
    ("library", "advice"),
    [("gerrychain", "to_networkx_graph"), ("libpysal", "id_order"), ("x", "")],
)
def test_a_foreign_graph_is_named_with_its_library(library, advice):
    foreign = type("Graph", (), {"__module__": f"{library}.graphs"})()
    with pytest.raises(TypeError, match=rf"not {library}\.Graph.*{advice}"):
        bc.budgeted_min_cut(foreign)
