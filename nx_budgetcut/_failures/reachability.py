"""What given elements lose, by short walks, and so whether a failure is one to list."""

from typing import NamedTuple

import numpy as np

from .._core.arrays import Ints, Longs, Places, int64
from .._core.jit import kernel, subroutine
from .._core.union_find import find, union
from .network import NODES, OUTWARD, SIZED_NODES, Network

_BOTH, _FIRST, _SECOND = range(3)  # the half of a failure that an element is in

# The entries of `Walk.counters`.
_STAMP, WORK = range(2)


class Walk(NamedTuple):
    counters: Longs
    lost: Ints  # but for what is folded into those
    mark: Longs  # by vertex: the walk's stamp if it is lost, and one more if it is supplied
    failed: Longs  # by element: the stamp of the last walk in which it failed; and a 0 at the end
    stack: Ints
    came_from: Ints
    covered: Longs  # by vertex: the stamp of the last first half that lost it
    whole: Ints  # what the whole failure loses
    needs: Ints  # by place in that: the last element without which it is supplied
    half: Places  # by place in the failure
    group: Ints  # likewise, as disjoint sets


def new_walk(net: Network) -> Walk:
    n, elements = len(net.size), len(net.cost)
    lost, stack, came_from, whole, needs = np.zeros((5, n), np.int32)
    (mark, covered), failed = np.zeros((2, n), np.int64), np.zeros(elements + 1, np.int64)
    by_place = np.zeros(2 * elements, np.int8), np.zeros(2 * elements, np.int32)
    counters = np.zeros(2, np.int64)
    return Walk(counters, lost, mark, failed, stack, came_from, covered, whole, needs, *by_place)


@kernel
def examine(net: Network, walk: Walk, chosen: Longs, compound: bool) -> int:
    """Move the needed elements to the front, and return their number, or 0 if it is not listed."""
    lose(net, walk, chosen)
    needed = drop_needless(net, walk, chosen)
    return 0 if needed and not compound and is_compound(net, walk, chosen[:needed]) else needed


@kernel
def count_lost(net: Network, walk: Walk, chosen: Longs) -> int:
    return lose(net, walk, chosen)


@subroutine
def lose(net: Network, walk: Walk, chosen: Longs) -> int:
    """Put the vertices that the elements lose in ``walk.lost``, and return how many they are."""
    for at in range(len(chosen)):
        walk.half[at] = _BOTH
    return _lose_without(net, walk, chosen, int64(_FIRST))


@subroutine
def _lose_without(net: Network, walk: Walk, chosen: Longs, half: int) -> int:
    walk.counters[_STAMP] += 2
    stamp, first, count, arcs = walk.counters[_STAMP], len(walk.lost), int64(0), 0
    for at in range(len(chosen)):
        if walk.half[at] != half:
            element = chosen[at]
            walk.failed[element] = stamp
            for arc in net.arcs[net.first_arc[element] : net.first_arc[element + 1]]:
                first, arcs = min(first, head_of(net, arc)), arcs + 1
    for element in chosen:
        for arc in net.arcs[net.first_arc[element] : net.first_arc[element + 1]]:
            if walk.failed[element] == stamp and walk.mark[head_of(net, arc)] < stamp:
                count = _escape(net, walk, head_of(net, arc), first, count)
    return count if arcs == 1 and net.is_closed[first] else _follow(net, walk, first, count)


@subroutine
def strand(net: Network, walk: Walk, dead: Ints) -> int:
    """Like `lose`, for vertices."""
    walk.counters[_STAMP] += 2
    first = len(walk.lost)
    for at in range(len(dead)):
        walk.lost[at], walk.mark[dead[at]] = dead[at], walk.counters[_STAMP]
        first = min(first, dead[at])
    return _follow(net, walk, first, len(dead))


@subroutine
def head_of(net: Network, arc: int) -> int:
    return int64(net.to[net.twin[arc]])


@subroutine
def _follow(net: Network, walk: Walk, first: int, count: int) -> int:
    """Test each vertex that a lost one feeds. Those before `first` are supplied."""
    visit = 0
    while visit < count:
        v = walk.lost[visit]
        visit += 1
        for arc in range(net.start[v], net.start[v + 1]):
            w = int64(net.to[arc])
            if net.element[arc] == OUTWARD and w > first and walk.mark[w] < walk.counters[_STAMP]:
                count = _escape(net, walk, w, first, count)
    return count


@subroutine
def _escape(net: Network, walk: Walk, origin: int, first: int, count: int) -> int:
    """Walk back from `origin` to a supplied vertex; or else add all that the walk has met."""
    lost, mark, stack, stamp = walk.lost, walk.mark, walk.stack, walk.counters[_STAMP]
    lost[count], stack[0], mark[origin], walk.came_from[origin] = origin, origin, stamp, origin
    visited, size = count + 1, 1
    while size:
        size -= 1
        v = stack[size]
        walk.counters[WORK] += net.start[v + 1] - net.start[v]
        for arc in range(net.start[v + 1] - 1, net.start[v] - 1, -1):
            w = net.to[arc]
            if net.element[arc] == OUTWARD or walk.failed[net.element[arc]] == stamp:
                continue
            if w < first or mark[w] > stamp:
                for met in lost[count:visited]:
                    mark[met] = 0
                while mark[v] == 0:
                    mark[v], v = stamp + 1, walk.came_from[v]
                return count
            if mark[w] < stamp:
                lost[visited], stack[size], mark[w], walk.came_from[w] = w, w, stamp, v
                visited, size = visited + 1, size + 1
    return visited


@subroutine
def total(net: Network, vertices: Ints, column: int) -> float:
    figure = 0.0
    for v in vertices:
        figure += net.totals[v, column]
    return figure


@subroutine
def drop_needless(net: Network, walk: Walk, chosen: Longs) -> int:
    """After `lose`, restore each element that brings back no size. Return how many are left."""
    needed = 0
    for element in chosen:
        if walk.failed[element] and _is_needed(net, walk, element):
            chosen[needed] = element
            needed += 1
    return needed


@subroutine
def _is_needed(net: Network, walk: Walk, element: int) -> bool:
    """Restore it, and flood what that supplies. Undo both on meeting a size."""
    mark, queue, stamp = walk.mark, walk.stack, walk.counters[_STAMP]
    walk.failed[element] = visit = size = 0
    for arc in net.arcs[net.first_arc[element] : net.first_arc[element + 1]]:
        if mark[net.to[arc]] != stamp and mark[head_of(net, arc)] == stamp:
            queue[size], mark[head_of(net, arc)] = head_of(net, arc), 0
            size += 1
    while visit < size and not net.totals[queue[visit], SIZED_NODES]:
        v = queue[visit]
        visit += 1
        for arc in range(net.start[v], net.start[v + 1]):
            w, is_outward = net.to[arc], net.element[arc] == OUTWARD
            if is_outward and mark[w] == stamp and walk.failed[net.element[net.twin[arc]]] != stamp:
                queue[size], mark[w] = w, 0
                size += 1
    if visit < size:
        walk.failed[element] = stamp
        for v in queue[:size]:
            mark[v] = stamp
    return visit < size


@subroutine
def is_compound(net: Network, walk: Walk, chosen: Longs) -> bool:
    """Whether two halves of the elements lose all its lost nodes between them.

    The elements are dealt in turn, each with the first of its group. Those still in hand count for
    both halves, which can only lose more, so a deal that falls short already is given up.
    """
    half, nodes = walk.half, _group(net, walk, chosen)
    half[0], at, seconds = _FIRST, 1, 0
    while 0 < at <= len(chosen):
        if at == len(chosen):
            if seconds:
                return True
            at -= 1
            continue
        leader = find(walk.group, at)
        seconds -= int64(half[at] == _SECOND)
        if half[at] == _SECOND or (half[at] == _FIRST and leader < at):
            half[at], at = _BOTH, at - 1
        else:
            half[at] = half[leader] if leader < at else half[at] + 1
            seconds += int64(half[at] == _SECOND)
            at += int64(_lost_by_halves(net, walk, chosen) == nodes)
    return False


@subroutine
def _group(net: Network, walk: Walk, chosen: Longs) -> float:
    """Join the elements that one node needs, since they lie in one half. Count the lost nodes."""
    count = lose(net, walk, chosen)
    for i in range(count):
        walk.whole[i], walk.needs[i] = walk.lost[i], -1
    for at in range(len(chosen)):
        walk.group[at], walk.half[at] = at, _FIRST
        _lose_without(net, walk, chosen, int64(_FIRST))
        walk.half[at] = _BOTH
        for i in range(count):
            if (
                net.totals[walk.whole[i], NODES]
                and walk.mark[walk.whole[i]] != walk.counters[_STAMP]
            ):
                union(walk.group, at, at if walk.needs[i] < 0 else int64(walk.needs[i]))
                walk.needs[i] = at
    return total(net, walk.whole[:count], int64(NODES))


@subroutine
def _lost_by_halves(net: Network, walk: Walk, chosen: Longs) -> float:
    count = _lose_without(net, walk, chosen, int64(_SECOND))
    nodes, stamp = total(net, walk.lost[:count], int64(NODES)), walk.counters[_STAMP]
    for v in walk.lost[:count]:
        walk.covered[v] = stamp
    for v in walk.lost[: _lose_without(net, walk, chosen, int64(_FIRST))]:
        if walk.covered[v] != stamp:
            nodes += net.totals[v, NODES]
    return nodes
