"""Keeping each side connected."""

from .._core.arrays import FREE, IN, OUT, Ints, Places
from .._core.graph import Arcs
from .._core.jit import step
from .pricing import FIXED, OPEN, PRUNED


@step
def connect(arcs: Arcs, place: Places, where: int, fixed: Places, seen: Ints, queue: Ints) -> int:
    """Mark in `fixed` what the side `where` cannot reach, which belongs to the other."""
    start, to, _, _ = arcs
    other = IN + OUT - where
    size = 0
    for v in range(len(place)):
        seen[v] = size == 0 and place[v] == where
        if seen[v]:
            queue[0] = v
            size = 1
    visit = 0
    while visit < size:
        v = queue[visit]
        visit += 1
        for arc in range(start[v], start[v + 1]):
            w = to[arc]
            if not seen[w] and place[w] != other:
                seen[w] = True
                queue[size] = w
                size += 1
    verdict = OPEN
    for v in range(len(place) if size else 0):
        if not seen[v] and place[v] == where:
            return PRUNED
        if not seen[v] and place[v] == FREE:
            fixed[v] = other
            verdict = FIXED
    return verdict
