"""*Work* stands in for time, so that no cut depends on the machine.

It is counted in arcs visited, roughly. One core does some 10^8 of it in a second.
"""

from .graph import Graph

SLICE_WORK = 2_000_000
"""The work between returns to Python, where the clock is read."""

PYTHON_WORK = 50_000
"""What the Python code around a search is worth."""

_PASS_WORK = 20  # of a reduction, for each edge and node


def restart_work(graph: Graph) -> int:
    """What it costs to reduce a graph and set up its search."""
    return _PASS_WORK * (graph.m + graph.n) + PYTHON_WORK


def pause_work() -> int:
    """What it costs to leave a kernel, and to go on with it."""
    return PYTHON_WORK // 5
