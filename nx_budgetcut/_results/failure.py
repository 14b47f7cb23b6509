"""`Failure`."""

from collections.abc import Hashable, Iterable
from typing import Any, NamedTuple, Protocol

import networkx as nx

from .._input.messages import brief
from .._input.numbers import Number, short
from .._input.snapshot import CutGraph
from .._input.structure import Edge
from .base import FORMAT
from .export import Spelling, edges_at
from .table import MOST_NAMED, figure, html_rows

Labels = tuple[Hashable, ...]


class Causes(Protocol):
    """Where failures came from. A failure holds only that, and the numbers of its elements."""

    directed: bool  # the graph was, so edges are its arcs
    terminals: tuple[Labels, ...]  # the sources, and the sinks

    def names(self, chosen: Any) -> tuple[tuple[Any, ...], ...]: ...
    def cost(self, chosen: Any) -> Number: ...
    def lost(self, chosen: Any) -> frozenset[Hashable]: ...
    def taken(self, chosen: Any) -> tuple[tuple[Edge, ...], Labels]: ...
    def labels(self) -> Iterable[Hashable]: ...  # all of the graph's, if they are known


class _Unpickled:
    def __init__(self, state: dict[str, Any]) -> None:
        self._state, self.directed = state, state["directed"]
        self.terminals = state.get("terminals", ())  # format 4 added them

    def names(self, chosen: Any) -> tuple[tuple[Any, ...], ...]:
        return self._state["edges"], self._state["nodes"], self._state["risks"]

    def cost(self, chosen: Any) -> Number:
        return self._state["cost"]

    def lost(self, chosen: Any) -> frozenset[Hashable]:
        return self._state["lost"]

    def taken(self, chosen: Any) -> tuple[tuple[Edge, ...], Labels]:
        return self._state["edges_taken"], self._state["nodes_taken"]

    def labels(self) -> Iterable[Hashable]:
        return ()


class Standing(NamedTuple):
    """What is known of the worst loss."""

    upper_bound: Number
    tie: float  # a loss of this much or more is proved to be the worst


class Failure:
    """Elements that fail together, and the nodes that they cut off from every source.

    A failure is immutable, and equals any other with the same elements and loss. Its sets are
    built when they are first read.

    Examples
    --------
    >>> failure = next(bc.worst_failures(nx.path_graph(4), source=0, budget=1))
    >>> failure.value, failure.edges, failure.lost
    (3, ((0, 1),), frozenset({1, 2, 3}))
    """

    __module__ = "nx_budgetcut"
    __slots__ = ("_causes", "_chosen", "_lost", "_standing", "_value")

    def __init__(self, causes: Causes, standing: Standing, value: Number, chosen: Any) -> None:
        self._causes, self._standing, self._value, self._chosen = causes, standing, value, chosen
        self._lost: frozenset[Hashable] | None = None

    @property
    def value(self) -> Number:
        """The loss: the total size of the lost nodes."""
        return self._value

    @property
    def lost(self) -> frozenset[Hashable]:
        """The nodes that were supplied, and are not now. A failed node is among them."""
        if self._lost is None:
            self._lost = self._causes.lost(self._chosen)
        return self._lost

    @property
    def edges(self) -> tuple[Edge, ...]:
        """The edges that fail alone, in the form that ``G.edges`` gives them."""
        return self._causes.names(self._chosen)[0]

    @property
    def nodes(self) -> Labels:
        """The nodes that fail alone."""
        return self._causes.names(self._chosen)[1]

    @property
    def risks(self) -> Labels:
        """The labels of the risks that fail."""
        return self._causes.names(self._chosen)[2]

    @property
    def cost(self) -> Number:
        """The total cost of `edges`, `nodes` and `risks`."""
        return self._causes.cost(self._chosen)

    def edges_in(self, G: nx.Graph | CutGraph) -> list[Edge]:
        """Every edge that is out of service, alone, by a risk or at a failed node.

        They have the form and order of ``G.edges``. A loop's own risks are ignored.
        """
        return edges_at(G, *self._taken, self._causes.directed)

    @property
    def _taken(self) -> tuple[tuple[Edge, ...], Labels]:
        return self._causes.taken(self._chosen)

    @property
    def optimal(self) -> bool:
        """Whether it is proved that no failure loses more."""
        return self._value >= self._standing.tie

    @property
    def lower_bound(self) -> Number:
        """A lower bound on the worst loss. It equals `value`."""
        return self._value

    @property
    def upper_bound(self) -> Number:
        """An upper bound on the worst loss. It equals that loss, unless time ran out first."""
        return self._value if self.optimal else self._standing.upper_bound

    def to_dict(self) -> dict[str, Any]:
        """The attributes as plain lists, numbers and text, for JSON or for a DataFrame's row."""
        edges, nodes, risks = self._causes.names(self._chosen)
        spelling = Spelling(self._causes.labels(), self.lost, *edges, nodes, risks)
        return {
            "value": self.value,
            "lost": spelling.nodes(self.lost),
            "edges": spelling.edges(edges),
            "nodes": spelling.labels(nodes),
            "risks": spelling.labels(risks),
            "cost": self.cost,
            "lower_bound": self.lower_bound,
            "upper_bound": self.upper_bound,
            "optimal": self.optimal,
        }

    def _named(self) -> dict[str, tuple[Any, ...]]:
        """The kinds of element that it has."""
        names = zip(("edges", "nodes", "risks"), self._causes.names(self._chosen), strict=True)
        return {kind: each for kind, each in names if each}

    def _key(self) -> tuple[Any, ...]:
        return self._value, *map(frozenset, self._causes.names(self._chosen))

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Failure):
            return NotImplemented
        return self._key() == other._key() and self.lost == other.lost

    def __hash__(self) -> int:
        return hash(self._key())

    def __repr__(self) -> str:
        named = "".join(f"{kind}={brief(each)}, " for kind, each in self._named().items())
        return (
            f"Failure(value={short(self.value)}, {named}cost={short(self.cost)}, "
            f"optimal={self.optimal})"
        )

    def _repr_html_(self) -> str:
        bound = f"no failure loses more than {figure(self.upper_bound)}"
        rows = [("loss", figure(self.value), "proved the worst" if self.optimal else bound)]
        few = sorted(map(brief, self.lost)) if len(self.lost) <= MOST_NAMED else []
        rows.append(("nodes lost", figure(len(self.lost)), ", ".join(few)))
        for kind, each in self._named().items():
            names = [*map(brief, each[: 2 * MOST_NAMED]), *["..."] * (len(each) > 2 * MOST_NAMED)]
            rows.append((f"{kind} failed", figure(len(each)), ", ".join(names)))
        return html_rows([*rows, ("cost", figure(self.cost), "")])

    def __reduce__(self) -> tuple[Any, ...]:
        """Pickle plain values, so that neither the graph nor a private class goes along."""
        names = "value", "lost", "edges", "nodes", "risks", "cost", "upper_bound", "optimal"
        state: dict[str, Any] = {"format": FORMAT, "directed": self._causes.directed}
        state |= {name: getattr(self, name) for name in names}
        state["edges_taken"], state["nodes_taken"] = self._taken
        state["terminals"] = self._causes.terminals
        return type(self), (None,) * 4, state

    def __setstate__(self, state: dict[str, Any]) -> None:
        if state["format"] > FORMAT:
            raise ValueError("this failure was pickled by a newer version of nx-budgetcut")
        self._causes, self._value = _Unpickled(state), state["value"]
        self._standing = Standing(state["upper_bound"], 0 if state["optimal"] else float("inf"))
