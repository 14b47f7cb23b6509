"""A flow from the lost sites to the supplied ones, through the plain elements.

Each path must be cut, so the flow is a lower bound on the cost. A site of a spread element
carries none until that element is kept. A path search that fails leaves its vertices *stuck*:
later ones need not enter them, as long as nothing among them becomes supplied or kept.
"""

from .._core.arrays import IN, OUT, Record, int64
from .._core.jit import subroutine
from .levels import FAILED, UNDECIDED, Search
from .network import Network

_NO_ARC = -1


@subroutine
def is_undecided(net: Network, search: Search, site: int, root: int) -> bool:
    """Whether a site's element is spread, and may fail or not. A supplied site keeps it."""
    if not net.is_spread[site]:
        return False
    element = net.element[site]
    return search.decided[element] == UNDECIDED and net.sites[net.first_site[element]] >= root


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
    for site in search.lost[level.source : level.lost]:
        queue[size], via[2 * site] = 2 * site, _NO_ARC
        size += 1
    visit, run.work = 0, run.work + size
    while visit < size:
        vertex = queue[visit]
        visit += 1
        if net.is_spread[vertex >> 1] and vertex & 1 == 0:
            undecided = is_undecided(net, search, int64(vertex >> 1), level.root)
            is_blocked |= undecided
            if undecided or search.decided[net.element[vertex >> 1]] == FAILED:
                continue
        run.work += start[vertex + 1] - start[vertex]
        for arc in range(start[vertex], start[vertex + 1]):
            if residual[arc] == 0:
                continue
            w = to[arc]
            if w >> 1 < level.root or place[w >> 1] == OUT:
                return _push(net, search, level, arc, budget)
            if seen[w] == stamp or (place[w >> 1] == IN and w & 1 == 0):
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
