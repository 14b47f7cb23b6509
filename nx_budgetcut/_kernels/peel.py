"""Peeling off the nodes of low degree."""

from .arrays import Ints, Longs, Mask
from .graph import Arcs
from .jit import kernel


@kernel
def peel(arcs: Arcs, capacity: Longs, least: int, degree: Longs, queue: Ints, kept: Mask) -> None:
    """Drop from `kept` the edges of each node with a degree under `least`, until none is left."""
    start, to, _, edge = arcs
    size = 0
    for v in range(len(degree)):
        degree[v] = 0
        for arc in range(start[v], start[v + 1]):
            degree[v] += capacity[edge[arc]]
        if degree[v] < least:
            queue[size] = v
            size += 1
    while size:
        size -= 1
        v = queue[size]
        for arc in range(start[v], start[v + 1]):
            if kept[edge[arc]]:
                kept[edge[arc]] = False
                w = to[arc]
                if degree[w] - capacity[edge[arc]] < least <= degree[w]:
                    queue[size] = w
                    size += 1
                degree[w] -= capacity[edge[arc]]
