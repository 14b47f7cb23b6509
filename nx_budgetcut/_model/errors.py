"""The package's own exception, and the wording that its messages share."""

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


class TimeLimitExceeded(nx.NetworkXException):
    """``time_limit`` ran out before any cut was found, or with a list or iterator unfinished.

    Attributes
    ----------
    cuts : list of Cut
        What a function that returns a list had found so far. Otherwise it is empty.
    """

    __module__ = "nx_budgetcut"

    def __init__(self, message: str = "", cuts: Iterable["Cut"] = ()) -> None:
        super().__init__(message)
        self.cuts = list(cuts)
