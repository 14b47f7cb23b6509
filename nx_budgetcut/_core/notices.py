"""Warnings."""

import sys
import warnings

_OURS = ("nx_budgetcut.", "networkx.")


def warn(message: str, category: type[Warning]) -> None:
    """Warn from the user's own line."""
    frame, level = sys._getframe(), 1
    while frame.f_back and frame.f_globals.get("__name__", "").startswith(_OURS):
        frame, level = frame.f_back, level + 1
    warnings.warn(message, category, stacklevel=level)
