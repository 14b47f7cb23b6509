"""The wording that error messages share."""

import reprlib
import sys
import warnings

_OURS = ("nx_budgetcut.", "networkx.")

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


def warn(message: str, category: type[Warning]) -> None:
    """Warn from the user's own line."""
    frame, level = sys._getframe(), 1
    while frame.f_back and frame.f_globals.get("__name__", "").startswith(_OURS):
        frame, level = frame.f_back, level + 1
    warnings.warn(message, category, stacklevel=level)
