"""What the pictures share."""

from typing import Any

PLAIN: dict[str, Any] = {"parse_math": False, "usetex": False}
"""Text properties under which a user's label is shown as it is."""

# From Okabe and Ito's palette, which colour-blind readers can tell apart.
BLUE, ORANGE, RED = "#0072B2", "#E69F00", "#D55E00"


def axes(ax: Any, size: tuple[float, float]) -> Any:
    """`ax`, or the axes of a new figure."""
    if ax is not None:
        return ax
    try:
        from matplotlib import pyplot
    except ImportError:
        raise ImportError("drawing needs Matplotlib: pip install 'nx-budgetcut[plot]'") from None
    return pyplot.subplots(figsize=size, layout="constrained")[1]
