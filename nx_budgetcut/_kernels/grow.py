"""Greedy growth of a side."""

from .arrays import Ints, Longs, Places
from .graph import Arcs
from .heap import TAKEN, UNSEEN, Heap, lift, pop
from .jit import kernel


@kernel
def grow(arcs: Arcs, capacity: Longs, place: Places, seeds: Ints, heap: Heap, rank: Ints) -> None:
    """Number the nodes as they join: always the neighbour that makes the cut cheapest.

    Growth starts from all the sources that lead `seeds`, and goes on from the next seed when
    no neighbour is left. Sinks are no seeds, and keep the rank that they have.
    """
    start, to, _, edge = arcs
    _, key, slot = heap
    size = joined = following = 0
    while size > 0 or following < len(seeds):
        if following < len(seeds) and (size == 0 or place[seeds[following]]):
            v = seeds[following] + 0
            following += 1
            if slot[v] == TAKEN:
                continue
            slot[v] = TAKEN
        else:
            size -= 1
            v = pop(heap, size) + 0
        rank[v] = joined
        joined += 1
        for arc in range(start[v], start[v + 1]):
            w = to[arc]
            at = slot[w] + 0
            if at == TAKEN or place[w]:
                continue
            if at == UNSEEN:
                at = size
                size += 1
                key[at] = 0
                for other in range(start[w], start[w + 1]):
                    key[at] -= capacity[edge[other]]
            lift(heap, at, w, key[at] + 2 * capacity[edge[arc]])
