"""The integer program that a user would write, for CP-SAT and for HiGHS.

One binary says whether each node is in S, and one variable for each edge is at least the
difference of its ends; for an arc, its tail's less its head's. All attributes must be integers.
"""

import math
from collections.abc import Hashable, Mapping
from typing import Any, NamedTuple

import networkx as nx
import numpy as np
from scipy import optimize, sparse


class Answer(NamedTuple):
    value: float | None  # None when no cut was found
    proved: bool
    side: frozenset[Hashable] = frozenset()


def _magnitude(values: list[int]) -> int:
    return sum(map(abs, values))


class Model:
    """Rows ``low <= a . x <= high`` over the node variables, then the edge variables."""

    def __init__(self, G: nx.Graph, weight: Hashable, query: Mapping[str, Any]) -> None:
        self.nodes, self.directed = list(G), G.is_directed()
        index = {node: i for i, node in enumerate(G)}
        edges = [(index[u], index[v], data) for u, v, data in G.edges(data=True) if u != v]
        self.ends = [(u, v) for u, v, _ in edges]
        n, m = len(G), len(edges)

        def of_edges(name: Hashable) -> list[int]:
            return [0] * n + [1 if name is None else data[name] for *_, data in edges]

        def of_nodes(name: Hashable) -> list[int]:
            return [1 if name is None else data[name] for data in G.nodes.values()] + [0] * m

        self.objective = of_edges(weight)
        self.of_edges, self.of_nodes = of_edges, of_nodes
        self.rows = [(1, of_nodes(None), n - 1)]
        self.rows += [(0, of_edges(c), b) for c, b in query.get("edge_budgets", {}).items()]
        self.rows += [
            (-_magnitude(of_nodes(c)), of_nodes(c), b)
            for c, b in query.get("node_budgets", {}).items()
        ]
        for name, bound in query.get("node_minimums", {}).items():
            self.rows.append((bound, of_nodes(name), max(bound, _magnitude(of_nodes(name)))))
        self.fixed = {index[v]: 1 for v in query.get("source", ())}
        self.fixed |= {index[v]: 0 for v in query.get("sink", ())}
        if (
            query.keys() <= {"edge_budgets"} and not self.directed
        ):  # the sides are alike, so break the symmetry
            self.fixed[0] = 0

    def side(self, values: Any) -> frozenset[Hashable]:
        return frozenset(node for node, x in zip(self.nodes, values, strict=False) if x > 0.5)


def cp_sat(G: nx.Graph, weight: Hashable, query: Mapping[str, Any], seconds: float) -> Answer:
    from ortools.sat.python import cp_model

    model, program = Model(G, weight, query), cp_model.CpModel()
    x = [program.new_bool_var(f"x{i}") for i in range(len(model.objective))]
    for (u, v), cut in zip(model.ends, x[len(G) :], strict=True):
        program.add_implication(x[u], x[v]).only_enforce_if(~cut)
        if not model.directed:
            program.add_implication(x[v], x[u]).only_enforce_if(~cut)
    for node, value in model.fixed.items():
        program.add(x[node] == value)
    for low, row, high in model.rows:
        program.add_linear_constraint(cp_model.LinearExpr.weighted_sum(x, row), low, high)
    program.minimize(cp_model.LinearExpr.weighted_sum(x, model.objective))
    solver = cp_model.CpSolver()
    solver.parameters.num_workers, solver.parameters.max_time_in_seconds = 2, seconds
    status = solver.solve(program)
    proved = status in (cp_model.OPTIMAL, cp_model.INFEASIBLE)
    if status not in (cp_model.OPTIMAL, cp_model.FEASIBLE):
        return Answer(None, proved)
    side = model.side(map(solver.value, x))
    return Answer(round(solver.objective_value), proved, side)


def highs(G: nx.Graph, weight: Hashable, query: Mapping[str, Any], seconds: float) -> Answer:
    return _solve(Model(G, weight, query), seconds)


def highs_loss(G: nx.Graph, size: Hashable, query: Mapping[str, Any], seconds: float) -> Answer:
    """The heaviest side."""
    model = Model(G, None, query)
    model.objective = [-weight for weight in model.of_nodes(size)]
    answer = _solve(model, seconds)
    return answer._replace(value=answer.value and -answer.value)


def _difference(model: Model) -> sparse.csr_array:
    """By edge: its first end's variable minus its second's."""
    m = len(model.ends)
    signs, edges = np.tile([1, -1], m), np.repeat(np.arange(m), 2)
    return sparse.csr_array((signs, (edges, np.ravel(model.ends))), shape=(m, len(model.nodes)))


def _solve(model: Model, seconds: float) -> Answer:
    n, m, difference = len(model.nodes), len(model.ends), _difference(model)
    signs = (-1,) if model.directed else (1, -1)
    crossing = sparse.block_array([[s * difference, sparse.eye_array(m)] for s in signs])
    low, rows, high = zip(*model.rows, strict=True)
    least, most = np.zeros(n + m), np.ones(n + m)
    least[list(model.fixed)] = most[list(model.fixed)] = list(model.fixed.values())
    result = optimize.milp(
        model.objective,
        constraints=[(crossing, 0, math.inf), (np.array(rows), low, high)],
        integrality=np.arange(n + m) < n,
        bounds=(least, most),
        options={"time_limit": seconds, "mip_rel_gap": 0},
    )
    if result.x is None:
        return Answer(None, result.status == 2)
    return Answer(round(result.fun), result.status == 0, model.side(result.x))


def highs_interdiction(G: nx.DiGraph, query: Mapping[str, Any], seconds: float) -> Answer:
    """Wood's model (1993): a cut's arc counts its `capacity`, or is removed at its `cost`."""
    model = Model(G, "capacity", {name: query[name] for name in ("source", "sink")})
    n, m, each = len(G), len(model.ends), sparse.eye_array(len(model.ends))
    least, most = np.zeros(n + 2 * m), np.ones(n + 2 * m)
    least[list(model.fixed)] = most[list(model.fixed)] = list(model.fixed.values())
    result = optimize.milp(
        np.append(model.objective, np.zeros(m)),
        constraints=[
            (sparse.hstack([-_difference(model), each, each]), 0, math.inf),
            (np.append(np.zeros(m), model.of_edges("cost"))[None], 0, query["budget"]),
        ],
        integrality=np.repeat([1, 0, 1], [n, m, m]),
        bounds=(least, most),
        options={"time_limit": seconds, "mip_rel_gap": 0},
    )
    return Answer(None if result.x is None else round(result.fun), result.status == 0)


def highs_islands(
    G: nx.Graph, groups: list[list[Any]], weight: Hashable, query: Mapping[str, Any], seconds: float
) -> Answer:
    """Several parts: a copy of those variables for each, and then a flow on each edge.

    For `connected`, each group's first node sends one unit to every other node, over uncut edges.
    """
    model = Model(G, weight, {name: x for name, x in query.items() if name != "connected"})
    n, m, k, difference = len(G), len(model.ends), len(groups), _difference(model)
    index = {node: i for i, node in enumerate(G)}

    def block(each: Any, summed: bool, on_flows: Any = None) -> Any:
        rows = sparse.kron(
            np.ones((1, k)) if summed else sparse.eye_array(k), sparse.csr_array(each)
        )
        flows = sparse.csr_array((rows.shape[0], m)) if on_flows is None else on_flows
        return sparse.hstack([rows, flows])

    on_nodes, on_edges = sparse.eye_array(n, n + m), sparse.eye_array(m, n + m, k=n)
    constraints = [
        (block(on_nodes, True), 1, 1),
        (block(on_edges - difference @ on_nodes, False), 0, math.inf),
    ]
    for low, row, high in model.rows[1:]:
        constraints.append((block([row], summed=any(row[n:])), low, high))
    if query.get("connected"):
        constraints += [
            (block(n * on_edges, True, sign * sparse.eye_array(m)), -math.inf, n)
            for sign in (1, -1)
        ]
        fed = np.delete(np.arange(n), [index[group[0]] for group in groups])
        constraints.append((block((len(fed), n + m), True, difference.T.tocsr()[fed]), 1, 1))
    least = np.append(np.zeros(k * (n + m)), np.full(m, -n))
    least[[part * (n + m) + index[v] for part, group in enumerate(groups) for v in group]] = 1
    result = optimize.milp(
        np.append(np.tile(model.objective, k), np.zeros(m)),
        constraints=constraints,
        integrality=np.append(np.tile(np.arange(n + m) < n, k), np.zeros(m)),
        bounds=(least, np.append(np.ones(k * (n + m)), np.full(m, n))),
        options={"time_limit": seconds, "mip_rel_gap": 0},
    )
    if result.x is None:
        return Answer(None, result.status == 2)
    return Answer(round(result.fun), result.status == 0)


def highs_districts(
    G: nx.Graph, groups: list[Any], weight: Hashable, query: Mapping[str, Any], seconds: float
) -> Answer:
    """Parts that may have no group, with a list of bounds for one node criterion.

    The variables are each part's nodes and cut edges, its root, and a flow on each edge. For
    `connected`, each node that is no root takes in a unit over uncut edges. With a `start`, its
    move budget counts nodes.
    """
    model = Model(G, weight, {})
    n, m, k, difference = len(G), len(model.ends), len(groups), _difference(model)
    each, every, nodes, edges = (
        sparse.eye_array(k),
        np.ones((1, k)),
        sparse.eye_array(n),
        sparse.eye_array(m),
    )
    widths = {"member": k * n, "cut": k * m, "root": k * n, "flow": m}

    def rows(**blocks: Any) -> Any:
        height = next(iter(blocks.values())).shape[0]
        return sparse.hstack(
            [blocks.get(v, sparse.csr_array((height, w))) for v, w in widths.items()]
        )

    ((name, least),), ((_, most),) = query["node_minimums"].items(), query["node_budgets"].items()
    constraints = [
        (rows(member=sparse.kron(every, nodes)), 1, 1),
        (rows(member=-sparse.kron(each, difference), cut=sparse.eye_array(k * m)), 0, math.inf),
        (rows(member=sparse.kron(each, np.array([model.of_nodes(name)[:n]]))), least, most),
        (rows(root=sparse.kron(each, np.ones((1, n)))), 1, 1),
        (rows(member=sparse.eye_array(k * n), root=-sparse.eye_array(k * n)), 0, math.inf),
    ]
    if "start" in query:
        stays = [[query["start"][v] == part for part in range(k) for v in model.nodes]]
        least_stay = n - query["move_budgets"][None]
        constraints.append((rows(member=sparse.csr_array(stays, dtype=float)), least_stay, n))
    if query["connected"]:
        cut = n * sparse.kron(every, edges)
        constraints += [(rows(cut=cut, flow=sign * edges), -math.inf, n) for sign in (1, -1)]
        constraints.append(
            (rows(root=n * sparse.kron(every, nodes), flow=difference.T), 1, math.inf)
        )
    low = np.append(np.zeros(k * (2 * n + m)), np.full(m, -n))
    low[[p * n + model.nodes.index(v) for p, group in enumerate(groups) for v in group or ()]] = 1
    seats = [p * n + model.nodes.index(group[0]) for p, group in enumerate(groups) if group]
    low[k * (n + m) + np.array(seats, int)] = 1
    result = optimize.milp(
        np.concatenate((np.zeros(k * n), np.tile(model.objective[n:], k), np.zeros(k * n + m))),
        constraints=constraints,
        integrality=np.repeat([1, 0, 1, 0], list(widths.values())),
        bounds=(low, np.where(low < 0, n, 1)),
        options={"time_limit": seconds, "mip_rel_gap": 0},
    )
    if result.x is None:
        return Answer(None, result.status == 2)
    part = result.x[: k * n].reshape(k, n).argmax(axis=0)
    costs = zip(model.ends, model.objective[n:], strict=True)
    return Answer(sum(cost for (u, v), cost in costs if part[u] != part[v]), result.status == 0)


def highs_failure(G: nx.Graph, size: Hashable, query: Mapping[str, Any], seconds: float) -> Answer:
    """The worst loss in a connected graph, where each element costs 1.

    A binary says whether an element fails. A node is lost no more than each neighbour is, unless
    it or the edge between them has failed.
    """
    sources, columns = set(query["source"]), {v: at for at, v in enumerate(G)}

    def takers(kind: str, item: Hashable, data: Mapping[str, Any], alone: bool) -> set[int]:
        names = [("risk", label) for label in data.get(query.get(f"{kind}_risks"), ())]
        names += [(kind, item)] * alone
        return {columns.setdefault(("fails", *name), len(columns)) for name in names}

    fails = query.get("node_failures", False)
    of_node = {v: takers("node", v, G.nodes[v], fails and v not in sources) for v in G}
    rows = [(columns[v], of_node[v]) for v in sources]
    for at, (u, v, data) in enumerate(G.edges(data=True)):
        of_edge = takers("edge", at, data, query.get("edge_failures", True))
        rows += [(columns[a], {columns[b]} | of_edge | of_node[a]) for a, b in ((u, v), (v, u))]
    entries = [(row, lost, 1) for row, (lost, _) in enumerate(rows)]
    entries += [(row, other, -1) for row, (_, others) in enumerate(rows) for other in others]
    row, column, value = np.transpose(entries)
    is_element = np.arange(len(columns)) >= len(G)
    gain = np.zeros(len(columns))
    gain[: len(G)] = [1 if size is None else data[size] for data in G.nodes.values()]
    result = optimize.milp(
        -gain,
        constraints=[
            (sparse.csr_array((value, (row, column)), (len(rows), len(columns))), -math.inf, 0),
            (is_element[None] * 1.0, 0, query["budget"]),
        ],
        integrality=is_element,
        bounds=(0, 1),
        options={"time_limit": seconds, "mip_rel_gap": 0},
    )
    return Answer(None if result.x is None else round(-result.fun), result.status == 0)
