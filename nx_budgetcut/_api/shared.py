"""What every public function shares: its dispatch, and the text on its common arguments."""

import inspect
from collections.abc import Callable
from typing import Any, TypeVar, cast

import networkx as nx

F = TypeVar("F", bound=Callable[..., Any])

_TEXTS = {
    "graph": """G : nx.Graph, nx.MultiGraph or CutGraph
        It is never changed.""",
    "weight": """weight : criterion, default "weight"
        The edge cost to minimise. A criterion is an attribute name, ``None`` for a count, or a
        callable: ``f(u, v, data)`` for edges and ``f(v, data)`` for nodes.""",
    "constraints": """edge_budgets : dict of criterion to number, optional
        The cut edges sum to at most each bound.
    node_budgets : dict of criterion to number, optional
        The nodes of S sum to at most each bound.
    node_minimums : dict of criterion to number, optional
        The nodes of S sum to at least each bound. NP-hard.
    source : node or iterable of nodes, optional
        Kept in S. NP-hard with node budgets, or with a sink and edge budgets.
    sink : node or iterable of nodes, optional
        Kept out of S.
    connected : bool, default False
        S and T must each be connected.""",
    "method": """method : {"exact", "contraction"}, default "exact"
        ``"contraction"`` is recursive random contraction. It is slower, and takes no `source`,
        `node_minimums` or `connected`.
    failure_probability : float, default 1e-6
        For contraction, the most that the chance of a wrong answer may be.
    seed : int, random state or None
        For contraction, as elsewhere in NetworkX.""",
    "options": """defaults : dict of attribute to number, optional
        Values for attributes that are missing here and there.
    time_limit : float, optional
        Seconds. Compiling does not count, nor does the time between an iterator's items.
    n_jobs : int, optional
        The number of threads or workers, as in joblib. It never changes the result.
    progress : bool, optional
        Force a progress bar on or off. By default, long work shows one in a terminal or
        notebook, if tqdm is installed.
    backend : str, optional
        ``"budgetcut"`` is accepted, and changes nothing.""",
}


def public(function: F) -> F:
    """Complete a function's docstring, and register it with NetworkX's dispatcher.

    This is the one use of NetworkX's private ``_dispatchable``. The dispatcher adds and consumes
    ``backend``, which the function declares only for type checkers and editors.
    """
    if function.__doc__:
        text = "\n    ".join(inspect.cleandoc(function.__doc__).splitlines())
        for name, common in _TEXTS.items():
            text = text.replace(f"<{name}>", common)
        function.__doc__ = text + "\n    "
    signature = inspect.signature(function)
    own = [p for p in signature.parameters.values() if p.name != "backend"]
    function.__signature__ = signature.replace(parameters=own)  # type: ignore[attr-defined]
    dispatched = nx._dispatchable(function, preserve_edge_attrs=True, preserve_node_attrs=True)
    dispatched.__signature__ = signature
    return cast(F, dispatched)
