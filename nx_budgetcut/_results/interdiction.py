"""`Interdiction`."""

from collections.abc import Hashable
from dataclasses import dataclass

from .._input.messages import brief
from .._input.numbers import Number
from .cut import Cut


@dataclass(frozen=True, repr=False)
class Interdiction:
    """The result of `connectivity_interdiction`.

    Attributes
    ----------
    removed : tuple of edges
        The edges to remove, as ``(u, v)`` or ``(u, v, key)``.
    cost : number
        What removing them costs.
    cut : Cut
        A minimum cut of the graph without them. Its edges and costs leave them out.
    """

    __module__ = "nx_budgetcut"

    removed: tuple[tuple[Hashable, ...], ...]
    cost: Number
    cut: Cut

    @property
    def value(self) -> Number:
        """The value of the cut that is left."""
        return self.cut.value

    @property
    def lower_bound(self) -> Number:
        """No removal within the budget leaves a cheaper cut."""
        return self.cut.lower_bound

    @property
    def optimal(self) -> bool:
        """Whether the removal is proved to be the best."""
        return self.cut.optimal

    def __repr__(self) -> str:
        return (
            f"Interdiction(value={self.value}, removed={brief(self.removed)}, cost={self.cost}, "
            f"optimal={self.optimal})"
        )
