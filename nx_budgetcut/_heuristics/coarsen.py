"""What the multilevel heuristic needs: a matching, and the nodes near a cut."""

from .._core.arrays import Floats, Ints, Longs, Mask
from .._core.graph import Arcs
from .._core.jit import kernel


@kernel
def match(tail: Ints, head: Ints, order: Longs, bulk: Floats, mate: Ints, joined: Mask) -> None:
    """Join edges greedily in `order`, keeping each group's bulk at most 1.

    A lone node may join a pair too, so that stars shrink. `mate` starts at -1, and names each
    group's first node.
    """
    for i in range(len(order)):
        u, v = tail[order[i]], head[order[i]]
        if mate[u] < 0:
            u, v = v, u
        if mate[v] >= 0:
            continue
        first = mate[u] if mate[u] >= 0 else u
        if bulk[first] + bulk[v] <= 1 and (mate[u] < 0 or 2 * bulk[v] <= bulk[first] - bulk[v]):
            bulk[first] += bulk[v]
            mate[u] = mate[v] = first
            joined[order[i]] = True


@kernel
def spread(arcs: Arcs, side: Mask, queue: Ints, size: int, room: Longs, near: Mask) -> None:
    """Mark nodes breadth first from the first `size` of `queue`: `room[0]` in T, `room[1]` in S."""
    start, to, _, _ = arcs
    visit = 0
    while visit < size:
        v = queue[visit]
        visit += 1
        for arc in range(start[v], start[v + 1]):
            w = to[arc]
            which = 1 if side[w] else 0
            if not near[w] and room[which] > 0:
                room[which] -= 1
                near[w] = True
                queue[size] = w
                size += 1
