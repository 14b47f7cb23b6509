"""What given elements lose, by short walks, and so whether a failure is one to list."""

from typing import NamedTuple

import numpy as np

from .._core.arrays import Ints, Longs, Places, int64
from .._core.jit import kernel, subroutine
from .network import NODES, SIZED_NODES, Network

_BOTH, _FIRST, _SECOND = range(3)  # the half of a failure that an element is in

# The entries of `Walk.counters`.
_STAMP, WORK = range(2)


class Walk(NamedTuple):
    counters: Longs
    lost: Ints  # the dead sites, and then those that they strand
    mark: Longs  # by site: the walk's stamp if it is lost, and one more if it is supplied
    stack: Ints
    covered: Longs  # by site: the stamp of the last first half that lost it
    half: Places  # by place in the failure


def new_walk(net: Network) -> Walk:
    n = len(net.size)
    return Walk(
        counters=np.zeros(2, np.int64),
        lost=np.zeros(n, np.int32),
        mark=np.zeros(n, np.int64),
        stack=np.zeros(n, np.int32),
        covered=np.zeros(n, np.int64),
        half=np.zeros(len(net.cost), np.int8),
    )


@kernel
def lose(net: Network, walk: Walk, chosen: Longs) -> int:
    """Return how many sites the elements lose, leaving out what is folded into those."""
    for at in range(len(chosen)):
        walk.half[at] = _BOTH
    return _lose_without(net, walk, chosen, int64(_FIRST))


@subroutine
def _lose_without(net: Network, walk: Walk, chosen: Longs, half: int) -> int:
    dead = 0
    for at in range(len(chosen)):
        if walk.half[at] != half:
            for site in net.sites[net.first_site[chosen[at]] : net.first_site[chosen[at] + 1]]:
                walk.lost[dead] = site
                dead += 1
    return strand(net, walk, dead)


@subroutine
def strand(net: Network, walk: Walk, dead: int) -> int:
    """Add to the `dead` first sites of ``walk.lost`` all that they cut off. Return the count."""
    walk.counters[_STAMP] += 2
    first, count = len(walk.lost), dead
    for site in walk.lost[:dead]:
        walk.mark[site] = walk.counters[_STAMP]
        first = min(first, site)
    if dead == 1 and net.is_closed[first]:
        return count
    for site in walk.lost[:dead]:
        walk.counters[WORK] += net.start[2 * site + 2] - net.start[2 * site + 1]
        for arc in range(net.start[2 * site + 1] + 1, net.start[2 * site + 2]):
            neighbour = net.to[arc] >> 1
            if neighbour > first and walk.mark[neighbour] < walk.counters[_STAMP]:
                count = _escape(net, walk, int64(neighbour), first, count)
    return count


@subroutine
def _escape(net: Network, walk: Walk, origin: int, first: int, count: int) -> int:
    """Walk towards the sites before the `first` dead one, which are supplied, or add the piece."""
    lost, mark, stack, stamp = walk.lost, walk.mark, walk.stack, walk.counters[_STAMP]
    lost[count], stack[0], mark[origin] = origin, origin, stamp
    visited, size = count + 1, 1
    while size:
        size -= 1
        site = stack[size]
        walk.counters[WORK] += net.start[2 * site + 2] - net.start[2 * site + 1]
        for arc in range(net.start[2 * site + 2] - 1, net.start[2 * site + 1], -1):
            neighbour = net.to[arc] >> 1
            if neighbour < first or mark[neighbour] > stamp:
                for supplied in lost[count:visited]:
                    mark[supplied] = stamp + 1
                return count
            if mark[neighbour] < stamp:
                lost[visited], stack[size], mark[neighbour] = neighbour, neighbour, stamp
                visited, size = visited + 1, size + 1
    return visited


@subroutine
def total(net: Network, sites: Ints, column: int) -> float:
    figure = 0.0
    for site in sites:
        figure += net.totals[site, column]
    return figure


@subroutine
def is_minimal(net: Network, walk: Walk, chosen: Longs, lost: Ints) -> bool:
    """Whether each element is needed to lose all that has a size among the `lost` sites."""
    sized = total(net, lost, int64(SIZED_NODES))
    for spared in range(len(chosen)):
        for at in range(len(chosen)):
            walk.half[at] = _FIRST if at == spared else _BOTH
        count = _lose_without(net, walk, chosen, int64(_FIRST))
        if total(net, walk.lost[:count], int64(SIZED_NODES)) == sized:
            return False
    return True


@subroutine
def is_compound(net: Network, walk: Walk, chosen: Longs, lost: Ints) -> bool:
    """Whether two halves of the elements lose all the `lost` nodes between them.

    The elements are dealt in turn. Those still in hand count for both halves, which can only
    lose more, so a deal that falls short already is given up.
    """
    half, nodes = walk.half, total(net, lost, int64(NODES))
    for at in range(len(chosen)):
        half[at] = _BOTH
    half[0], at, seconds = _FIRST, 1, 0
    while at > 0:
        if at == len(chosen):
            if seconds:
                return True
            at -= 1
        elif half[at] == _SECOND:
            half[at], at, seconds = _BOTH, at - 1, seconds - 1
        else:
            half[at] += 1
            seconds += int64(half[at] == _SECOND)
            if _lost_by_halves(net, walk, chosen) == nodes:
                at += 1
    return False


@subroutine
def _lost_by_halves(net: Network, walk: Walk, chosen: Longs) -> float:
    count = _lose_without(net, walk, chosen, int64(_SECOND))
    nodes, stamp = total(net, walk.lost[:count], int64(NODES)), walk.counters[_STAMP]
    for site in walk.lost[:count]:
        walk.covered[site] = stamp
    for site in walk.lost[: _lose_without(net, walk, chosen, int64(_FIRST))]:
        if walk.covered[site] != stamp:
            nodes += net.totals[site, NODES]
    return nodes
