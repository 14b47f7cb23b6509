"""What `worst_failures` means, by enumeration, and random questions to put to it."""

import itertools
import math
import random
from fractions import Fraction

import networkx as nx


def _exact(number):
    return number if number == math.inf else Fraction(str(number))


class Meaning:
    """Criteria are attribute names. An element is a pair of a kind and a name."""

    def __init__(self, G, size=None, *, budget, compound=True, risk_costs=None, **ways):
        self.G, self.compound, self.is_backward = G, compound, "sink" in ways
        self.sources = set(ways["sink" if self.is_backward else "source"])
        self.size = {v: _exact(data[size]) if size else 1 for v, data in G.nodes(data=True)}
        self.budget, self.cost, self.parts = _exact(budget), {}, {}
        for kind, items in ("edges", G.edges), ("nodes", G.nodes):
            alone = ways.get(f"{kind[:-1]}_failures", kind == "edges")
            for item, data in items.items():
                if alone is True and not (kind == "nodes" and item in self.sources):
                    self._add((kind, item), 1, (kind, item))
                elif not isinstance(alone, bool):
                    self._add((kind, item), data[alone], (kind, item))
                for label in data.get(ways.get(f"{kind[:-1]}_risks"), ()):
                    self._add(("risks", label), (risk_costs or {}).get(label, 1), (kind, item))
        self._reached = {}

    def _add(self, element, cost, part):
        if _exact(cost) <= self.budget and cost < math.inf:
            self.cost[element] = _exact(cost)
            self.parts.setdefault(element, set()).add(part)

    def taken(self, elements):
        return set().union(*(self.parts[element] for element in elements))

    def reached(self, elements):
        if (elements := frozenset(elements)) not in self._reached:
            out = self.taken(elements)
            seen = {v for v in self.sources if ("nodes", v) not in out}
            working = [e[:2] for e in self.G.edges if ("edges", e) not in out]
            arcs = [e[::-1] if self.is_backward else e for e in working]
            arcs += [] if self.G.is_directed() else [e[::-1] for e in arcs]
            arcs = [(u, v) for u, v in arcs if ("nodes", v) not in out]
            while more := {v for u, v in arcs if u in seen} - seen:
                seen |= more
            self._reached[elements] = seen
        return self._reached[elements]

    def lost(self, elements):
        return self.reached(()) - self.reached(elements)

    def loss(self, elements):
        return sum(self.size[v] for v in self.lost(elements))

    def is_listed(self, elements):
        loss, lost = self.loss(elements), self.lost(elements)
        if not loss or any(self.loss(elements - {each}) == loss for each in elements):
            return False
        halves = (
            frozenset(half)
            for count in range(1, len(elements))
            for half in itertools.combinations(elements, count)
        )
        return self.compound or all(self.lost(h) | self.lost(elements - h) != lost for h in halves)

    def affordable(self, elements=None, left=None):
        elements, left = (list(self.cost), self.budget) if elements is None else (elements, left)
        yield frozenset()
        for at, element in enumerate(elements):
            if self.cost[element] <= left:
                for rest in self.affordable(elements[at + 1 :], left - self.cost[element]):
                    yield rest | {element}

    def every(self):
        return {each: self.loss(each) for each in self.affordable() if self.is_listed(each)}


def elements_of(failure):
    kinds = "edges", "nodes", "risks"
    return frozenset((kind, name) for kind in kinds for name in getattr(failure, kind))


def check_failures(failures, meaning, every):
    """They must be the first of `every`, or all of it, and each must describe itself truly."""
    wanted = sorted(every.values(), reverse=True)
    assert len({elements_of(failure) for failure in failures}) == len(failures)
    for failure, loss in zip(failures, wanted, strict=False):
        elements = elements_of(failure)
        assert every[elements] == loss
        assert math.isclose(failure.value, loss, rel_tol=1e-14)
        assert failure.lost == meaning.lost(elements)
        assert math.isclose(failure.cost, sum(map(meaning.cost.get, elements)), rel_tol=1e-14)
        assert failure.optimal == (loss == wanted[0])
        assert math.isclose(failure.upper_bound, wanted[0], rel_tol=1e-14)


_COSTS = [[1], [1, 1, 2, math.inf], [0.7, 1.1, 1.3, 2.2], [1, 0.8765432101, 1.2345678901]]
_SIZES = [[1], [0, 0, 1], [0, 1, 2, 5, 9, 30], [0, 0.1, 0.2, 0.3, 1.7]]


def random_question(seed, most_nodes=9):
    """A multigraph with pendant trees, stray components and overlapping risks, and the keywords."""
    rng = random.Random(seed)
    n = rng.randint(2, most_nodes)
    G = nx.MultiDiGraph() if seed % 3 == 2 else nx.MultiGraph()
    G.add_nodes_from(rng.sample(range(n), n))
    role = rng.choice(["source", "sink"])
    tree = [(rng.randrange(max(0, v - 4), v), v) for v in range(1, n) if rng.random() < 0.92]
    G.add_edges_from(tree if role == "source" else [e[::-1] for e in tree])
    G.add_edges_from(rng.choices(range(n), k=2) for _ in range(rng.randint(0, n)))
    sizes, costs = rng.choice(_SIZES), rng.choice(_COSTS)
    for data in [*G.nodes.values(), *G.edges.values()]:
        data.update(size=rng.choice(sizes), cost=rng.choice(costs), risks=[])
    links, on_nodes = [d for u, v, d in G.edges(data=True) if u != v], rng.random() < 0.4
    labels = range(rng.choice([0, 0, 1, 3, n]) if links else 0)
    for label in labels:
        centre = rng.randrange(n)
        star = [d for u, v, d in G.edges(data=True) if (u == centre) != (v == centre)]
        pool = rng.choice(
            [links, star or links, star or links, links + list(G.nodes.values()) * on_nodes]
        )
        for data in rng.sample(pool, min(len(pool), rng.randint(1, 3))):
            data["risks"].append(label)
    keywords = {
        role: rng.sample(range(n), min(n - 1, rng.choice([1, 1, 2, 3]))),
        "budget": rng.choice([1, 2, 2, 2.4, 3, 3, 3.3, 4]),
        "edge_failures": rng.choice([True, False, "cost"]),
        "node_failures": rng.choice([True, False, False, "cost"]),
        "compound": rng.random() < 0.6,
    }
    if G.is_directed() and rng.random() < 0.8:
        keywords[role][0] = 0
    if labels:
        keywords |= {"edge_risks": "risks", "node_risks": "risks"}
        keywords["risk_costs"] = {label: rng.choice(costs) for label in labels[::2]}
    return G, keywords


def random_feeders(seed):
    """Paths with no size between a few junctions, with spurs, double lines and ducts."""
    rng = random.Random(seed)
    G, junctions = nx.MultiDiGraph() if seed % 3 == 2 else nx.MultiGraph(), rng.randint(2, 4)
    G.add_nodes_from((v, {"size": rng.choice([0, 1, 2, 4])}) for v in range(junctions))
    ends = [(rng.randrange(v), v) for v in range(1, junctions)]
    for u, v in ends + [rng.sample(range(junctions), 2) for _ in range(rng.randint(1, 2))]:
        nx.add_path(G, [u, *range(len(G), len(G) + rng.randint(0, 4)), v])
    G.add_edges_from([(rng.randrange(len(G)), len(G) + spur) for spur in range(rng.randint(0, 2))])
    G.add_edges_from([(v, u) for u, v in G.edges() if rng.random() < 0.2 + 0.4 * G.is_directed()])
    links, nodes = list(G.edges.values()), list(G.nodes.values())
    for data in links + nodes:
        data.update(size=data.get("size", 0), risks=[], cost=rng.choice([1, 2, *[math.inf] * 3]))
    for label in range(8):
        pool = rng.choice([links, links, links, nodes])
        first = rng.randrange(len(pool))
        for data in pool[first : first + 2] + rng.sample(links, rng.choice([0, 0, 1])):
            data["risks"] = list({*data["risks"], label})
    return G, {
        "source": [0],
        "budget": 3,
        "edge_failures": rng.choice([False, "cost"]),
        "edge_risks": "risks",
        "node_risks": "risks",
        "risk_costs": {label: rng.choice([1, 1, 2]) for label in range(8)},
        "compound": rng.random() < 0.5,
    }
