"""`draw_pareto_front`."""

from collections.abc import Iterable
from typing import Any

import numpy as np

from .._core.arrays import Floats
from .._input.messages import criterion_name
from .._input.structure import Criterion
from .._results.cut import Cut
from .._results.table import figure, label
from .canvas import BLUE, PLAIN, axes


def draw_pareto_front(
    cuts: Iterable[Cut], *, ax: Any = None, criteria: Iterable[Criterion] | None = None
) -> Any:
    """Plot the costs of cuts against one another.

    Two criteria give a staircase, a third is shown in colour, and more give parallel axes.

    Parameters
    ----------
    cuts : iterable of Cut
        As a rule, the result of `pareto_cuts`.
    ax : matplotlib.axes.Axes, optional
        By default, the axes of a new figure.
    criteria : list of criteria, optional
        The edge costs to show. By default, those that were traded off.

    Returns
    -------
    matplotlib.axes.Axes

    Examples
    --------
    >>> G = nx.Graph([(0, 1, {"cost": 1, "risk": 9}), (1, 2, {"cost": 6, "risk": 2})])
    >>> bc.draw_pareto_front(bc.pareto_cuts(G, ["cost", "risk"])).get_ylabel()
    'risk'
    """
    cuts = list(cuts)
    if not cuts:
        raise ValueError("cuts is empty, so there is nothing to draw")
    if criteria is None:
        criteria = cuts[0]._details.question.weights
        criteria = criteria if len(criteria) > 1 else cuts[0].edge_costs
    criteria = list(criteria)
    if len(criteria) < 2:
        raise ValueError("a front needs at least two edge criteria")
    for criterion in criteria:
        if not all(criterion in cut.edge_costs for cut in cuts):
            raise ValueError(f"the cuts have no edge cost {criterion_name(criterion)}")
    costs = np.array(sorted([cut.edge_costs[c] for c in criteria] for cut in cuts), float)
    names = [label(criterion, "edge") for criterion in criteria]

    ax = axes(ax, (6.4, 4.4))
    (_scatter if len(names) <= 3 else _parallel)(ax, costs, names)
    ax.set_title(f"Pareto front: {len(cuts):,} cut{'s' * (len(cuts) != 1)}")
    return ax


def _scatter(ax: Any, costs: Floats, names: list[str]) -> None:
    x, y, *third = costs.T
    if third:
        points = ax.scatter(x, y, c=third[0], zorder=3)
        ax.figure.colorbar(points, ax=ax).set_label(names[2], **PLAIN)
    else:
        ax.step(x, np.minimum.accumulate(y), where="post", color=BLUE, linewidth=1, alpha=0.6)
        ax.scatter(x, y, color=BLUE, zorder=3)
    ax.set_xlabel(names[0], **PLAIN)
    ax.set_ylabel(names[1], **PLAIN)
    ax.grid(alpha=0.3)


def _parallel(ax: Any, costs: Floats, names: list[str]) -> None:
    low, high = costs.min(axis=0), costs.max(axis=0)
    scaled = (costs - low) / np.where(high > low, high - low, 1)
    ax.plot(scaled.T, color=BLUE, linewidth=1, alpha=max(0.1, min(0.8, 20 / len(costs))))
    ticks = [f"{n}\n{figure(a)} to {figure(b)}" for n, a, b in zip(names, low, high, strict=True)]
    ax.set_xticks(range(len(names)), ticks, fontsize=8, **PLAIN)
    ax.set_yticks([0, 1], ["least", "most"])
    ax.grid(axis="x")
