"""What `Cut`, `MultiwayCut` and `NodeCut` share."""

from collections.abc import Hashable, Iterable, Iterator, Mapping
from itertools import chain
from typing import Any, NamedTuple, NoReturn, Protocol

import networkx as nx

from .._input.arguments import Bound
from .._input.messages import brief, criterion_name
from .._input.numbers import Number, short
from .._input.snapshot import CutGraph
from .._input.structure import Criterion, Edge
from .details import Certainty, Details, Partition, Question
from .export import Spelling, plain_totals, spelled_as_in
from .table import html_table

FORMAT = 4
"""The format of a pickled `Cut`. Every earlier one must still open."""


_MOST_SHOWN = 6  # totals of one kind, in a repr


class Origin(Protocol):
    """Where a batch of cuts came from. A cut holds only its origin and its place in it."""

    def value(self, index: int) -> Number: ...
    def certainty(self, index: int) -> Certainty: ...
    def details(self, index: int) -> Details: ...


class _Stored(NamedTuple):
    partition: Partition
    sizes: tuple[int, ...]
    edges: tuple[Edge, ...]
    edge_costs: Mapping[Criterion, Number]
    node_weights: Mapping[Criterion, Any]
    question: Question

    def labels(self) -> Iterable[Hashable]:
        return chain(*self.partition, *self.edges)


class Single:
    """The origin of one cut whose figures are known."""

    def __init__(self, value: Number, certainty: Certainty, details: Details) -> None:
        self._value, self._certainty, self._details = value, certainty, details

    def value(self, index: int) -> Number:
        return self._value

    def certainty(self, index: int) -> Certainty:
        return self._certainty

    def details(self, index: int) -> Details:
        return self._details


class Result:
    """Immutable, and built from its origin when it is first read."""

    __slots__ = ("_cached", "_index", "_origin")
    _KIND, _COSTS = "edge", "edge_costs"  # what is cut, and the name of its totals

    def __init__(self, origin: Origin, index: int = 0) -> None:
        self._origin = origin
        self._index = index
        self._cached: Details | None = None

    @property
    def _details(self) -> Details:
        if self._cached is None:
            self._cached = self._origin.details(self._index)
        return self._cached

    @property
    def _certainty(self) -> Certainty:
        return self._origin.certainty(self._index)

    @property
    def value(self) -> Number:
        """The figure that was minimised, or in `max_size_cut` maximised."""
        return self._origin.value(self._index)

    @property
    def edges(self) -> tuple[Edge, ...]:
        """The cut edges: ``(u, v)``, or ``(u, v, key)`` in a multigraph.

        The end u lies in S, or in the earlier part. In a directed graph each arc keeps its own
        direction.
        """
        return self._details.edges

    def edges_in(self, G: nx.Graph | CutGraph) -> list[Edge]:
        """The cut edges in the form and order of ``G.edges``, to index your own tables with."""
        return spelled_as_in(G, self.edges, self._details.question.directed)

    @property
    def labels(self) -> dict[Hashable, int]:
        """A new dict of each node to the number of its part, or to 0 in S and 1 in T.

        Removed nodes are absent. It suits ``nx.set_node_attributes`` and ``Series.map``.
        """
        parts = self._details.partition[self._shown_parts()]
        number = {node: at for at, part in enumerate(parts) for node in part}
        return {node: number[node] for node in self._details.labels() if node in number}

    @property
    def edge_costs(self) -> Mapping[Criterion, Number]:
        """The cut edges' total in each edge criterion of the call."""
        return FrozenTotals(self._details.edge_costs)

    @property
    def lower_bound(self) -> Number:
        """A lower bound on the optimum, which is certain even under random contraction."""
        return self._certainty.lower_bound

    @property
    def upper_bound(self) -> Number:
        """An upper bound on the optimum. When minimising, it equals `value`."""
        bound = self._certainty.upper_bound
        return self.value if bound is None else bound

    @property
    def optimal(self) -> bool:
        """Whether the cut is proved to be the best."""
        return self._certainty.optimal

    @property
    def failure_probability(self) -> float:
        """A bound on the chance that random contraction missed; 0 for the exact method."""
        return self._certainty.failure_probability

    def to_dict(self) -> dict[str, Any]:
        """The attributes as plain lists, numbers and text, for JSON or for a DataFrame's row."""
        return self._to_dict(Spelling(self._details.labels()))

    def _to_dict(self, spelling: Spelling) -> dict[str, Any]:
        return {
            "value": self.value,
            "partition": list(map(spelling.nodes, self._details.partition)),
            "edges": spelling.edges(self.edges),
            self._COSTS: plain_totals(self._details.edge_costs),
            "node_weights": self._plain_node_weights(),
            "lower_bound": self.lower_bound,
            "upper_bound": self.upper_bound,
            "optimal": self.optimal,
            "failure_probability": self.failure_probability,
        }

    def _plain_node_weights(self) -> Any:
        return plain_totals(self._details.node_weights)

    def __iter__(self) -> Iterator[Any]:
        yield self.value
        yield self._details.partition[self._shown_parts()]

    def __len__(self) -> int:
        return 2

    def __getitem__(self, index: int | slice) -> Any:
        if index == 0:
            return self.value
        return tuple(self)[index]

    def __eq__(self, other: object) -> bool:
        if not (isinstance(other, Result) and type(other) is type(self)):
            return NotImplemented
        mine, theirs = self._details, other._details
        return (
            mine.edge_costs == theirs.edge_costs
            and mine.node_weights == theirs.node_weights
            and mine.partition == theirs.partition
        )

    def __hash__(self) -> int:
        return hash(self._details.partition[0])

    def __repr__(self) -> str:
        details = self._details
        parts = [f"value={short(self.value)}", f"sizes={brief(details.sizes[self._shown_parts()])}"]
        for name, each in (self._COSTS, details.edge_costs), ("node_weights", details.node_weights):
            totals = [f"{criterion_name(c)}: {_shortened(x)}" for c, x in each.items()]
            if len(totals) > _MOST_SHOWN:
                totals[_MOST_SHOWN - 1 :] = ["..."]
            if totals:
                parts.append(f"{name}={{{', '.join(totals)}}}")
        parts.append(f"optimal={self.optimal}")
        if not self.optimal:
            name = "upper_bound" if self.upper_bound > self.value else "lower_bound"
            parts.append(f"{name}={short(getattr(self, name))}")
        if self.failure_probability:
            parts.append(f"failure_probability={self.failure_probability:.2g}")
        return f"{type(self).__name__}({', '.join(parts)})"

    def _repr_html_(self) -> str:
        return html_table(
            self.value, self._certainty, self._details, self._part_names(), self._KIND
        )

    def _shown_parts(self) -> slice:
        """Those that it unpacks to."""
        return slice(None)

    def _part_names(self) -> list[str]:
        return ["S", "T"]

    def __reduce__(self) -> tuple[Any, ...]:
        """Pickle plain values, so that neither the graph nor a private class goes along."""
        details = self._details
        state = {
            "format": FORMAT,
            "value": self.value,
            **self._certainty._asdict(),
            "partition": details.partition,
            "edges": details.edges,
            "edge_costs": dict(details.edge_costs),
            "node_weights": dict(details.node_weights),
            "weights": details.question.weights,
            "bounds": [tuple(bound) for bound in details.question.bounds],
            "directed": details.question.directed,
            "keeps_direction": details.question.keeps_direction,
            "terminals": details.question.terminals,
        }
        return type(self), (None,), state

    def __setstate__(self, state: dict[str, Any]) -> None:
        if state["format"] == 1:  # it held only minimised cuts of undirected graphs
            state = state | {"upper_bound": None, "directed": False}
        elif state["format"] > FORMAT:  # 3 added bounds on one part, 4 direction and terminals
            raise ValueError("this cut was pickled by a newer version of nx-budgetcut")
        parts = tuple(state["partition"])
        bounds = tuple(Bound(*bound) for bound in state["bounds"])
        added = state.get("keeps_direction", False), state.get("terminals", ())
        question = Question(state["weights"], bounds, state["directed"], *added)
        totals = state["edge_costs"], state["node_weights"]
        details = _Stored(parts, tuple(map(len, parts)), state["edges"], *totals, question)
        certainty = Certainty(*(state[field] for field in Certainty._fields))
        self._origin = Single(state["value"], certainty, details)


def totals_by_part(
    totals: Mapping[Criterion, Any], parts: int
) -> tuple[Mapping[Criterion, Number], ...]:
    return tuple(FrozenTotals((c, each[at]) for c, each in totals.items()) for at in range(parts))


def _shortened(total: Number | tuple[Number, ...]) -> str:
    return brief(tuple(map(short, total))) if isinstance(total, tuple) else str(short(total))


class FrozenTotals(dict[Criterion, Number]):
    """A dict that refuses edits. It prints, compares and serialises as a plain one."""

    def _refuse(self, *args: Any, **kwargs: Any) -> NoReturn:
        raise TypeError("a cut is immutable; edit a copy made with dict(...)")

    __setitem__ = __delitem__ = __ior__ = _refuse
    clear = pop = popitem = setdefault = update = _refuse

    def __reduce__(self) -> tuple[Any, ...]:
        return dict, (dict(self),)
