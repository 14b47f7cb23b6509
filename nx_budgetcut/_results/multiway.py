"""`MultiwayCut`."""

from collections.abc import Hashable, Mapping
from typing import Any

from .._input.numbers import Number
from .._input.structure import Criterion
from .base import Result, totals_by_part
from .export import plain_totals


class MultiwayCut(Result):
    """A split of the nodes into several parts, with its cost in each criterion.

    It behaves as a `Cut` does, and unpacks as ``value, parts = cut``. Each of its `edges` starts
    in the earlier part.

    Examples
    --------
    >>> value, parts = bc.multiway_cut(nx.path_graph(3), [0, 1, 2])
    >>> value, parts
    (2, (frozenset({0}), frozenset({1}), frozenset({2})))
    """

    __module__ = "nx_budgetcut"
    __slots__ = ()

    @property
    def partition(self) -> tuple[frozenset[Hashable], ...]:
        """The parts, as frozensets in the order of the groups.

        Interchangeable parts, with no group and equal bounds, are ordered by their first nodes,
        or else as in `start`.
        """
        return self._details.partition

    @property
    def node_weights(self) -> tuple[Mapping[Criterion, Number], ...]:
        """For each part, its total in each node criterion of the call."""
        return totals_by_part(self._details.node_weights, len(self._details.sizes))

    def _plain_node_weights(self) -> Any:
        return list(map(plain_totals, self.node_weights))

    def _part_names(self) -> list[str]:
        return [f"part {number}" for number in range(len(self._details.sizes))]
