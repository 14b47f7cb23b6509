"""The wording that error messages share."""

import reprlib

import numpy as np


class _Brief(reprlib.Repr):
    def repr1(self, x: object, level: int) -> str:
        """pandas leaves NumPy's integers in labels, and their own repr buries the number."""
        return super().repr1(
            int(x) if isinstance(x, np.integer) and x.dtype.kind != "m" else x, level
        )


_brief = _Brief()
_brief.maxstring = _brief.maxother = 60


def brief(value: object) -> str:
    """A repr short enough for a message."""
    try:
        return _brief.repr(value)
    except ValueError:  # an integer with more digits than Python will print
        return f"<a huge {type(value).__name__}>"


def library_of(value: object) -> str:
    return type(value).__module__.partition(".")[0]


def type_name(value: object) -> str:
    """With its library, since several have a "DataFrame" or a "Graph"."""
    library, name = library_of(value), type(value).__name__
    return name if library in ("builtins", "__main__") else f"{library}.{name}"


def criterion_name(criterion: object) -> str:
    if callable(criterion):
        return getattr(criterion, "__name__", None) or brief(criterion)
    return brief(criterion)
