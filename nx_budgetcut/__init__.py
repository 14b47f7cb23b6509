"""Minimum cuts under edge and node budgets, for NetworkX.

``import networkx`` imports this module to learn about the backend, before NetworkX itself is
ready. So nothing is imported here until it is asked for.
"""

from importlib import import_module as _import_module
from typing import TYPE_CHECKING as _TYPE_CHECKING

if _TYPE_CHECKING:
    from ._api.all_budgeted_min_cuts import all_budgeted_min_cuts
    from ._api.budgeted_min_cut import budgeted_min_cut
    from ._api.connectivity_interdiction import connectivity_interdiction
    from ._api.cut_profile import cut_profile
    from ._api.max_size_cut import max_size_cut
    from ._api.min_size_cut import min_size_cut
    from ._api.minmax_cut import minmax_cut
    from ._api.multiway_cut import multiway_cut
    from ._api.pareto_cuts import pareto_cuts
    from ._api.ranked_cuts import ranked_cuts
    from ._api.sample_cuts import sample_cuts
    from ._drawing.draw_cut import draw_cut
    from ._drawing.draw_pareto_front import draw_pareto_front
    from ._drawing.draw_profile import draw_profile
    from ._input.snapshot import CutGraph
    from ._results.cut import Cut
    from ._results.errors import TimeLimitExceeded
    from ._results.interdiction import Interdiction
    from ._results.multiway import MultiwayCut

__version__ = "0.2.0"

__all__ = [
    "Cut",
    "CutGraph",
    "Interdiction",
    "MultiwayCut",
    "TimeLimitExceeded",
    "all_budgeted_min_cuts",
    "budgeted_min_cut",
    "connectivity_interdiction",
    "cut_profile",
    "draw_cut",
    "draw_pareto_front",
    "draw_profile",
    "max_size_cut",
    "min_size_cut",
    "minmax_cut",
    "multiway_cut",
    "pareto_cuts",
    "ranked_cuts",
    "sample_cuts",
]

_HOMES = {
    "Cut": "_results.cut",
    "CutGraph": "_input.snapshot",
    "Interdiction": "_results.interdiction",
    "MultiwayCut": "_results.multiway",
    "TimeLimitExceeded": "_results.errors",
    "all_budgeted_min_cuts": "_api.all_budgeted_min_cuts",
    "budgeted_min_cut": "_api.budgeted_min_cut",
    "connectivity_interdiction": "_api.connectivity_interdiction",
    "cut_profile": "_api.cut_profile",
    "draw_cut": "_drawing.draw_cut",
    "draw_pareto_front": "_drawing.draw_pareto_front",
    "draw_profile": "_drawing.draw_profile",
    "max_size_cut": "_api.max_size_cut",
    "min_size_cut": "_api.min_size_cut",
    "minmax_cut": "_api.minmax_cut",
    "multiway_cut": "_api.multiway_cut",
    "pareto_cuts": "_api.pareto_cuts",
    "ranked_cuts": "_api.ranked_cuts",
    "sample_cuts": "_api.sample_cuts",
}


def __getattr__(name: str) -> object:
    if name not in _HOMES:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    found = globals()[name] = getattr(_import_module(f".{_HOMES[name]}", __name__), name)
    return found


def __dir__() -> list[str]:
    return [*__all__, "__version__"]
