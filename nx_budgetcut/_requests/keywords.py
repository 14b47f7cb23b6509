"""The keywords that several functions take, each declared once: its type, default and text.

A function takes ``**keywords: Unpack[...]``, which editors and type checkers expand. `public`
does the same for ``help()`` and Jupyter.
"""

from typing import Annotated, Any, Literal, NamedTuple, TypedDict, get_type_hints

from .._input.arguments import Budgets, Connected
from .._input.attributes import Defaults
from .._input.plans import Start, Together
from .._input.tables import Data
from .._input.terminals import Terminals


class About(NamedTuple):
    kind: str
    text: str
    default: Any = None


_BOUNDS = "dict of criterion to number, optional"
_TABLE = "DataFrame, or dict of name to Series or dict, optional"
_PAIR = "A list of two gives the bound of S and that of T."
_BY_PART = "A list gives one bound for each part, in order."
_NODES = "node or iterable of nodes, optional"


class _EdgeBudgets(TypedDict, total=False):
    edge_budgets: Annotated[Budgets, About(_BOUNDS, "The cut edges sum to at most each bound.")]


class _Budgets(_EdgeBudgets, total=False):
    node_budgets: Annotated[Budgets, About(_BOUNDS, "The nodes of S sum to at most each bound.")]


class _Minimums(TypedDict, total=False):
    node_minimums: Annotated[
        Budgets, About(_BOUNDS, "The nodes of S sum to at least each bound. This is NP-hard.")
    ]


class _PartBounds(TypedDict, total=False):
    node_budgets: Annotated[
        Budgets, About(_BOUNDS, f"Each part sums to at most each bound. {_BY_PART}")
    ]
    node_minimums: Annotated[
        Budgets, About(_BOUNDS, f"Each part sums to at least each bound. {_BY_PART}")
    ]
    balance: Annotated[
        Budgets,
        About(
            "dict of criterion to share, optional",
            "Each part's total is within this share of the mean, above and below: 0.05 for 5%. "
            "``None`` as the criterion counts nodes. Values must be finite and non-negative. A "
            "share above 1 gives a warning, since it may be meant as a percentage.",
        ),
    ]


class _Plan(TypedDict, total=False):
    start: Annotated[
        Start,
        About(
            "result, list of parts, or dict or Series of node to part number, optional",
            "A split to begin from. It may break the bounds, and may leave out nodes. Parts keep "
            "its order. If it is allowed, the result is no dearer, however short the time.",
        ),
    ]
    move_budgets: Annotated[
        Budgets,
        About(
            _BOUNDS,
            "The nodes that end in another part than `start` gave them sum to at most each bound. "
            "A node that it leaves out never counts.",
        ),
    ]
    together: Annotated[
        Together,
        About(
            "list of lists of nodes, optional",
            "Each list lies in one part, whichever that is. It does not make its nodes neighbours.",
        ),
    ]


class _Source(TypedDict, total=False):
    source: Annotated[
        Terminals,
        About(_NODES, "Must lie in S. NP-hard with node budgets, or a sink and edge budgets."),
    ]


class _Sink(TypedDict, total=False):
    sink: Annotated[Terminals, About(_NODES, "Must lie outside S.")]


class _Terminals(TypedDict, total=False):
    source: Annotated[Terminals, About(_NODES, "Must lie in S.")]
    sink: Annotated[Terminals, About(_NODES, "Must lie in T.")]


class _Connected(TypedDict, total=False):
    connected: Annotated[
        Connected,
        About(
            'bool or "terminals", default False',
            'Each side or part must be connected. With ``"terminals"`` it may have several '
            "components, if each holds one of its sources, sinks or given nodes.",
            False,
        ),
    ]


class _Method(TypedDict, total=False):
    method: Annotated[
        Literal["exact", "contraction"],
        About(
            '{"exact", "contraction"}, default "exact"',
            '``"contraction"`` is recursive random contraction. It is slower, and takes no '
            "`source`, `node_minimums`, `connected`, `gap` or negative node weights.",
            "exact",
        ),
    ]
    failure_probability: Annotated[
        float,
        About(
            "float, default 1e-6",
            "For contraction, the greatest acceptable probability of a wrong answer.",
            1e-6,
        ),
    ]


class _Gap(TypedDict, total=False):
    gap: Annotated[
        float,
        About(
            "float, default 0.0",
            "Stop, without a warning, once ``upper_bound - lower_bound`` is at most this share of "
            "``upper_bound``.",
            0.0,
        ),
    ]


class _Seed(TypedDict, total=False):
    seed: Annotated[
        Any, About("int, random state or None", "The source of randomness for contraction.")
    ]


class Options(TypedDict, total=False):
    """What every function that solves takes."""

    defaults: Annotated[
        Defaults | None,
        About(
            "dict of attribute to number, optional",
            "What fills an attribute's missing values: absent, ``None``, NaN or blank.",
        ),
    ]
    ignore_direction: Annotated[
        bool,
        About(
            "bool, default False",
            "Treat each arc of a directed graph as an undirected edge of its own. Otherwise a cut "
            "pays only for the arcs from S to T, and `multiway_cut` and random contraction refuse.",
            False,
        ),
    ]
    edge_data: Annotated[
        Data,
        About(
            _TABLE,
            "Edge attributes in a table, which override those of the graph. A row's label is "
            "``(u, v, key)``, ``(u, v)`` in a graph without keys, or the key alone where no two "
            "edges share one.",
        ),
    ]
    node_data: Annotated[Data, About(_TABLE, "Node attributes beside the graph, by node.")]
    time_limit: Annotated[
        float | None,
        About(
            "float, optional",
            "The most seconds to spend, apart from compiling and time between an iterator's items.",
        ),
    ]
    n_jobs: Annotated[
        int | None,
        About(
            "int, optional",
            "The number of threads or workers, as in joblib. It never changes the result.",
        ),
    ]
    progress: Annotated[
        bool | None,
        About(
            "bool, optional",
            "Force a progress bar on or off. By default, long work shows one in a terminal or "
            "notebook, if tqdm is installed.",
        ),
    ]
    backend: Annotated[
        str | None, About("str, optional", '``"budgetcut"`` is accepted, and changes nothing.')
    ]


class Constraints(_Budgets, _Minimums, _Source, _Sink, _Connected):
    """What may be asked of a cut."""


class Keywords(Constraints, Options):
    """For the exact functions that list cuts."""


class MethodKeywords(Constraints, _Method, _Seed, Options):
    """For the one of those that also has random contraction."""


class BestKeywords(Constraints, _Gap, Options):
    """For the exact functions that seek one best result."""


class BestMethodKeywords(MethodKeywords, _Gap):
    """For the one of those that also has random contraction."""


class InterdictionKeywords(_Terminals, _Gap, Options):
    """For the one that takes no constraint but its terminals."""


class MultiwayKeywords(_EdgeBudgets, _PartBounds, _Connected, _Plan, _Gap, Options):
    """For the one that takes groups in place of a source and a sink."""


class _NodeBounds(_Terminals, total=False):
    cut_budgets: Annotated[Budgets, About(_BOUNDS, "The removed nodes sum to at most each bound.")]
    node_budgets: Annotated[
        Budgets, About(_BOUNDS, f"Each side sums to at most each bound. {_PAIR}")
    ]
    node_minimums: Annotated[
        Budgets, About(_BOUNDS, f"Each side sums to at least each bound. {_PAIR}")
    ]


class NodeKeywords(_NodeBounds, _Gap, Options):
    """For the one that removes nodes."""


class SampleKeywords(_Budgets, _Sink, _Seed, Options):
    """For the printed algorithms."""


def declared(group: type) -> dict[str, tuple[Any, About]]:
    """The type and the description of each keyword in a group."""
    hints = get_type_hints(group, include_extras=True)
    return {name: (hint.__origin__, hint.__metadata__[0]) for name, hint in hints.items()}


_ALL = declared(BestMethodKeywords)


def default_of(name: str) -> Any:
    return _ALL[name][1].default
