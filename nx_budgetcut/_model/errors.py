"""The package's exceptions, and the wording that its messages share."""

import reprlib
from collections.abc import Iterable
from typing import TYPE_CHECKING

import networkx as nx

if TYPE_CHECKING:
    from .cut import Cut

_brief = reprlib.Repr()
_brief.maxstring = _brief.maxother = 60


def brief(value: object) -> str:
    """A repr short enough for a message."""
    try:
        return _brief.repr(value)
    except ValueError:  # an integer with more digits than Python will print
        return f"<a huge {type(value).__name__}>"


def criterion_name(criterion: object) -> str:
    if callable(criterion):
        return getattr(criterion, "__name__", None) or brief(criterion)
    return brief(criterion)


class TooLarge(nx.NetworkXError):
    """An answer that would rest on integers which float64 has rounded."""


def too_large(what: str) -> TooLarge:
    return TooLarge(
        f"{what} is 2**53 or more, too large to compare exactly; use a coarser unit, "
        "use floats, or mark the edges that must not be cut with math.inf"
    )


class TimeLimitExceeded(nx.NetworkXException):
    """``time_limit`` ran out before any cut was found, or with a list or iterator unfinished.

    Attributes
    ----------
    cuts : list of Cut
        What a function that returns a list had found so far. Otherwise it is empty.
    """

    __module__ = "nx_budgetcut"

    def __init__(self, message: str = "", cuts: Iterable["Cut | None"] = ()) -> None:
        super().__init__(message)
        self.cuts = list(cuts)
