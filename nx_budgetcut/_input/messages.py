"""The wording that error messages share."""

import reprlib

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
