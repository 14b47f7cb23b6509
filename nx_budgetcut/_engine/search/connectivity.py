"""Keeping each side connected: what that forces, and where to branch for it."""

from ..._core.arrays import FREE, IN, OUT, Floats, Ints, Mask, Places, Record, int64
from ..._core.graph import Arcs
from ..._core.jit import subroutine
from ..bounds.pricing import FIXED, OPEN, PRUNED

_UNSEEN = -1


@subroutine
def connect(arcs: Arcs, place: Places, where: int, fixed: Places, seen: Ints, queue: Ints) -> int:
    """Mark in `fixed` what the side `where` cannot reach, which belongs to the other."""
    start, to, _, _ = arcs
    n, other, size = len(start) - 1, IN + OUT - where, 0
    for v in range(n):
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
    for v in range(n if size else 0):
        if not seen[v] and place[v] == where:
            return PRUNED
        if not seen[v] and place[v] == FREE:
            fixed[v] = other
            verdict = FIXED
    return verdict


@subroutine
def branch_on_strays(
    arcs: Arcs,
    place: Places,
    side: Mask,
    strength: Floats,
    piece: Ints,
    queue: Ints,
    advice: Record,
) -> bool:
    """Advise a branch against a stray piece of `side`, or of its complement. Say if one exists.

    A piece with a placed node must reach the rest of its side, so one of the free nodes around
    it must join. A piece with none is branched on itself.
    """
    n = len(arcs.start) - 1
    for v in range(n):
        piece[v] = _UNSEEN
    pieces, fewest, strongest = 0, n + 1, 0.0
    count_s = count_t = 0
    first_s = first_t = (int64(0), int64(0))
    for placed_first in range(2):
        for seed in range(n):
            if piece[seed] != _UNSEEN or (place[seed] == FREE) != (placed_first == 1):
                continue
            where = IN if side[seed] else OUT
            around, best_around, best_own = _flood(arcs, place, side, strength, piece, queue, seed)
            pieces += 1
            count_s, count_t = count_s + (where == IN), count_t + (where == OUT)
            if (count_s if where == IN else count_t) == 1:  # stray only if another piece follows
                first_s = (around, best_around) if where == IN else first_s
                first_t = (around, best_around) if where == OUT else first_t
            elif place[seed] != FREE:
                first = first_s if where == IN else first_t
                around, best_around = first if first[0] < around else (around, best_around)
                if 0 < around < fewest:
                    fewest = around
                    advice.has_branch, advice.node, advice.where = True, best_around, where
            elif fewest > n and strength[best_own] > strongest:
                strongest = strength[best_own]
                advice.has_branch, advice.node, advice.where = True, best_own, IN + OUT - where
    return pieces > 2


@subroutine
def _flood(
    arcs: Arcs, place: Places, side: Mask, strength: Floats, piece: Ints, queue: Ints, seed: int
) -> tuple[int, int, int]:
    """Mark a piece. Return its edges to free nodes, their strongest, and its own strongest."""
    start, to, _, _ = arcs
    piece[seed], queue[0] = seed, seed
    visit, size, around, best_around, best_own = 0, 1, 0, seed, seed
    while visit < size:
        v = int64(queue[visit])
        visit += 1
        if strength[v] > strength[best_own]:
            best_own = v
        for arc in range(start[v], start[v + 1]):
            w = int64(to[arc])
            if side[w] != side[v]:
                if place[w] == FREE:
                    if around == 0 or strength[w] > strength[best_around]:
                        best_around = w
                    around += 1
            elif piece[w] == _UNSEEN:
                piece[w], queue[size] = seed, w
                size += 1
    return around, best_around, best_own
