"""Minimum cuts under edge and node budgets, for NetworkX.

``import networkx`` imports this module to learn about the backend, before NetworkX itself is
ready. So nothing is imported here until it is asked for.
"""

from importlib import import_module as _import_module
from typing import TYPE_CHECKING as _TYPE_CHECKING

if _TYPE_CHECKING:
    from ._api.all_cuts import all_budgeted_min_cuts
    from ._api.interdiction import Interdiction, connectivity_interdiction
    from ._api.min_cut import budgeted_min_cut
    from ._api.min_size import min_size_cut
    from ._api.minmax import minmax_cut
    from ._api.pareto import pareto_cuts
    from ._api.ranked import ranked_cuts
    from ._api.sample import sample_cuts
    from ._drawing.cut import draw_cut
    from ._drawing.front import draw_pareto_front
    from ._model.cut import Cut
    from ._model.errors import TimeLimitExceeded
    from ._model.graph import CutGraph

__version__ = "0.1.0"

__all__ = [
    "Cut",
    "CutGraph",
    "Interdiction",
    "TimeLimitExceeded",
    "all_budgeted_min_cuts",
    "budgeted_min_cut",
    "connectivity_interdiction",
    "draw_cut",
    "draw_pareto_front",
    "min_size_cut",
    "minmax_cut",
    "pareto_cuts",
    "ranked_cuts",
    "sample_cuts",
]

_HOMES = {
    "Cut": "_model.cut",
    "CutGraph": "_model.graph",
    "Interdiction": "_api.interdiction",
    "TimeLimitExceeded": "_model.errors",
    "all_budgeted_min_cuts": "_api.all_cuts",
    "budgeted_min_cut": "_api.min_cut",
    "connectivity_interdiction": "_api.interdiction",
    "draw_cut": "_drawing.cut",
    "draw_pareto_front": "_drawing.front",
    "min_size_cut": "_api.min_size",
    "minmax_cut": "_api.minmax",
    "pareto_cuts": "_api.pareto",
    "ranked_cuts": "_api.ranked",
    "sample_cuts": "_api.sample",
}


def __getattr__(name: str) -> object:
    if name not in _HOMES:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    found = globals()[name] = getattr(_import_module(f".{_HOMES[name]}", __name__), name)
    return found


def __dir__() -> list[str]:
    return [*__all__, "__version__"]
