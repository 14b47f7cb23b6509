"""A flow from the lost vertices to the supplied ones.

Each path must be cut, so the flow is a lower bound on the cost. The arc of a shared risk carries
none while that risk may fail. A path search that fails leaves its vertices *stuck*: later ones need
not enter them, as long as nothing among them becomes supplied or kept.
"""

from ..._core.arrays import IN, OUT, Record
from ..._core.jit import subroutine
from ..network import Network
from ..reachability import head_of
from ..reduction import PERMANENT
from .levels import FAILED, UNDECIDED, Search

_NO_ARC = -1


@subroutine
def is_undecided(net: Network, search: Search, risk: int, root: int) -> bool:
    """Whether a shared risk may fail or not. If one of its arcs has a supplied head, it is kept."""
    if risk == PERMANENT or search.decided[risk] != UNDECIDED:
        return False
    return head_of(net, net.arcs[net.first_arc[risk]]) >= root


@subroutine
def augment(net: Network, search: Search, level: Record, budget: int) -> bool:
    """Push along a shortest path from the level's sources, or find that there is none.

    Return False if the trail has no room for the path.
    """
    start, to, residual, place = net.start, net.to, search.residual, search.place
    seen, seen_at, via, queue = search.seen, search.seen_at, search.via, search.queue
    run = search.run[0]
    run.stamp += 1
    stamp, size, is_blocked = run.stamp, 0, False
    for v in search.lost[level.source : level.lost]:
        queue[size], via[v] = v, _NO_ARC
        size += 1
    visit, run.work = 0, run.work + size
    while visit < size:
        v = queue[visit]
        visit += 1
        first, risk = start[v], net.risk[v]
        if risk != PERMANENT:
            may_fail = is_undecided(net, search, risk, level.root)
            is_blocked |= may_fail
            if may_fail or search.decided[risk] == FAILED:
                first += 1  # past the risk's arc
        run.work += start[v + 1] - first
        for arc in range(first, start[v + 1]):
            if residual[arc] == 0:
                continue
            w = to[arc]
            if w < level.root or place[w] == OUT:
                return _push(net, search, level, arc, budget)
            if seen[w] == stamp or place[w] == IN:
                continue
            depth = seen_at[w]
            if level.fresh <= depth < run.depth and search.levels[depth].stamp == seen[w]:
                is_blocked |= search.levels[depth].is_blocked
            else:
                seen[w], seen_at[w], via[w], queue[size] = stamp, run.depth, arc, w
                size += 1
    level.source, level.stamp, level.is_blocked = level.lost, stamp, is_blocked
    return True


@subroutine
def _push(net: Network, search: Search, level: Record, last: int, budget: int) -> bool:
    residual, via, trail = search.residual, search.via, search.trail
    amount, length, arc = residual[last], 0, last
    while arc != _NO_ARC:
        amount, length = min(amount, residual[arc]), length + 1
        arc = via[net.to[net.twin[arc]]]
    if level.trail + length > len(trail):
        return False
    level.flow += amount
    arc = last
    while arc != _NO_ARC and level.flow <= budget:  # above it, the level is left at once
        residual[arc] -= amount
        residual[net.twin[arc]] += amount
        trail[level.trail, 0], trail[level.trail, 1] = arc, amount
        level.trail += 1
        arc = via[net.to[net.twin[arc]]]
    return True


@subroutine
def undo_pushes(net: Network, search: Search, first: int, last: int) -> None:
    for entry in range(first, last):
        arc, amount = search.trail[entry, 0], search.trail[entry, 1]
        search.residual[arc] += amount
        search.residual[net.twin[arc]] -= amount
