"""Changes to a problem on c0, c1, ... that multiply its optimum by a known factor.

Each takes a graph, a query and a random generator. It returns new ones, and the factor.
"""

import networkx as nx


def relabel(G, query, rng):
    H = nx.Graph()
    H.add_nodes_from((str(v), G.nodes[v]) for v in rng.sample(list(G), len(G)))
    edges = rng.sample(list(G.edges(data=True)), G.number_of_edges())
    H.add_edges_from((str(v), str(u), data) for u, v, data in edges)
    ends = {key: list(map(str, query[key])) for key in ("source", "sink") if key in query}
    return H, query | ends, 1


def scale(G, query, rng):
    H, factors = G.copy(), {}
    for *_, data in H.edges(data=True):
        for name in data:
            data[name] *= factors.setdefault(name, 10 ** rng.uniform(-15, 9))
    budgets = {name: bound * factors[name] for name, bound in query["edge_budgets"].items()}
    return H, query | {"edge_budgets": budgets}, factors["c0"]


def split_edges(G, query, rng):
    H = nx.MultiGraph()
    H.add_nodes_from(G.nodes(data=True))
    for u, v, data in G.edges(data=True):
        part = {name: rng.randint(0, cost) for name, cost in data.items()}
        H.add_edge(u, v, **part)
        H.add_edge(u, v, **{name: cost - part[name] for name, cost in data.items()})
    return H, query, 1


def reorder_criteria(G, query, rng):
    return G, query | {"edge_budgets": dict(reversed(query["edge_budgets"].items()))}, 1


TRANSFORMS = [relabel, scale, split_edges, reorder_criteria]
