"""The state of a search for failures. It lives in arrays, so a kernel can stop and resume."""

from typing import Annotated, NamedTuple

import numpy as np

from ..._core.arrays import Floats, FloatTable, Ints, Longs, LongTable, Places, Records, record
from ..network import Network

# What a level branches on.
UNCHOSEN, ON_ROOT, ON_VERTEX, ON_RISK, EXHAUSTED = range(5)

# What is decided of a shared risk.
UNDECIDED, KEPT, FAILED = range(3)

_LEVEL = record(
    kind=int,
    vertex=int,  # the vertex branched on
    tried=int,  # branches so far
    root=int,  # of the latest component. The vertices before it that are not lost are supplied.
    component=int,  # where that component begins in `Search.lost`
    lost=int,  # the length of `Search.lost`
    next_lost=int,  # the vertices before this one in it have no free neighbour
    next_arc=int,  # nor has that one, in so many of its arcs
    source=int,  # those from this one on may have an augmenting path
    flow=int,  # with the cost of the failed shared risks: a lower bound on the cost
    trail=int,  # the length of `Search.trail`
    fresh=int,  # the depth from which on the levels' stuck vertices are still stuck
    stamp=int,  # of the path search that failed here, and left its vertices stuck
    is_blocked=bool,  # they touch a shared risk that may yet fail
    is_slack=bool,  # losing `vertex` raised no flow
    dominates=bool,  # so that branch has, for each failure of the other, one that is as bad
    loss=float,
    most=float,  # the size of all that is not supplied
    bound=float,  # no failure in the branches so far loses more
)
"""What a branch changes, and backtracking restores."""

RUN = record(
    depth=int,
    finished=int,  # roots
    work=int,
    stamp=int,  # the latest that a walk or a path search has used
    found=int,  # failures in `Search.losses`
    cutoff=float,  # only greater losses matter
)


class Rules(NamedTuple):
    """What stays fixed in one sweep over the roots."""

    budget: int
    compound: bool
    lists: bool  # otherwise only bounds are wanted, and any loss raises the cutoff
    ceiling: float  # greater losses do not matter
    rise: float  # a cutoff is this many times the loss that raises it


class Tables(NamedTuple):
    """Bounds on the loss, by budget and vertex. Row r has a budget of r units, and row 0 has
    any."""

    unit: int
    at_root: FloatTable  # of the failures whose first lost vertex is this one
    onward: FloatTable  # or a later one


class Search(NamedTuple):
    run: Annotated[Records, RUN]
    levels: Annotated[Records, _LEVEL]
    place: Places  # by vertex: IN if it is lost, and OUT if it is supplied
    lost: Ints
    decided: Places  # by element
    residual: Longs  # by arc
    trail: LongTable  # rows of an arc and what was pushed over it
    seen: Longs  # by vertex: the stamp of the last path search that reached it
    seen_at: Ints  # and that search's depth
    via: Ints  # and the arc by which it came
    queue: Ints
    losses: Floats  # of the failures found
    starts: Longs  # failure i has the elements ``chosen[starts[i] : starts[i + 1]]``
    chosen: Longs


_FIRST_ROOM = 64


def new_search(net: Network, batch: int) -> Search:
    """It stops whenever it has found `batch` failures."""
    n, elements = len(net.size), len(net.cost)
    return Search(
        run=np.zeros(1, RUN),
        levels=np.zeros(_FIRST_ROOM, _LEVEL),
        place=np.zeros(n, np.int8),
        lost=np.zeros(n, np.int32),
        decided=np.zeros(elements, np.int8),
        residual=net.capacity.copy(),
        trail=np.zeros((_FIRST_ROOM, 2), np.int64),
        seen=np.zeros(n, np.int64),
        seen_at=np.zeros(n, np.int32),
        via=np.zeros(n, np.int32),
        queue=np.zeros(n, np.int32),
        losses=np.zeros(batch),
        starts=np.zeros(batch + 1, np.int64),
        chosen=np.zeros(2 * elements + batch * _FIRST_ROOM // 8, np.int64),
    )


def with_more_room(search: Search) -> Search:
    """For levels, or else for the trail."""
    name = "levels" if search.run[0].depth + 1 == len(search.levels) else "trail"
    array = getattr(search, name)
    larger = np.zeros((2 * len(array), *array.shape[1:]), array.dtype)
    larger[: len(array)] = array
    return search._replace(**{name: larger})
