"""The package's exceptions."""

from collections.abc import Iterable
from typing import Any

import networkx as nx


class TooLarge(nx.NetworkXError):
    """An answer that would rest on numbers which float64 has rounded."""


def too_large(what: str) -> TooLarge:
    return TooLarge(
        f"{what} is 2**53 or more, too large to compare exactly; use a coarser unit, "
        "use floats, or mark the edges that must not be cut with math.inf"
    )


class TimeLimitExceeded(nx.NetworkXException):
    """``time_limit`` ran out before any cut was found, or with a list or iterator unfinished.

    Attributes
    ----------
    cuts : list of Cut or of Failure
        What a function that returns a list had found so far, or the worst failures that were
        found and not yet listed. Otherwise it is empty.
    """

    __module__ = "nx_budgetcut"

    def __init__(self, message: str = "", cuts: Iterable[Any] = ()) -> None:
        super().__init__(message)
        self.cuts = list(cuts)
