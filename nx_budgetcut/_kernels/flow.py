"""Local augmenting paths from the inside to the outside, undone by a trail.

Invariant: every cut that respects the placement has a capacity of ``level.flow`` plus the
residual capacity of its arcs that touch a free node. So the flow is a lower bound at all times.
"""

from .arrays import FREE, OUT
from .graph import Arcs
from .jit import step
from .state import ARC, NODE, ORIGIN, PARENT, Flow, Record, Tree

COARSE = 2
"""The first value of `run.fineness`. It grows whenever a search for paths finds none."""


@step
def augment(arcs: Arcs, tree: Tree, flow: Flow, run: Record, level: Record) -> bool:
    """Search breadth first from the frontier, pushing along every path met.

    Return whether there may be more. If not, the flow is maximal, and the inside with the
    reached nodes is a minimum cut. Narrow arcs are passed over as long as wide ones lead
    anywhere: shortest paths alone would carry a trickle each.
    """
    start, to, twin, _ = arcs
    residual, reached, queue, saved_at, trail = flow
    place, frontier = tree.place, tree.frontier
    for visit in range(run.reached):
        reached[queue[visit, NODE]] = False
    widest = 0
    for i in range(level.settled, level.frontier):
        if residual[frontier[i]] > widest and place[to[frontier[i]]] == FREE:
            widest = residual[frontier[i]]
    if widest > run.threshold - level.flow:
        widest = run.threshold - level.flow
    narrow = widest >> run.fineness
    passed_over = False
    size = 0
    for i in range(level.settled, level.frontier):
        arc = frontier[i]
        w = to[arc]
        if residual[arc] > 0 and place[w] == FREE and not reached[w]:
            if residual[arc] <= narrow:
                passed_over = True
                continue
            reached[w] = True
            queue[size, NODE] = w
            queue[size, ARC] = arc
            queue[size, PARENT] = -1
            queue[size, ORIGIN] = size
            size += 1

    before = level.flow
    work = level.frontier - level.settled
    origins = size  # the trees of this search that can still carry flow
    visit = -1
    while visit + 1 < size and origins > 0 and level.flow <= run.threshold:
        visit += 1
        origin = queue[visit, ORIGIN]
        if queue[origin, ORIGIN] < 0:
            continue
        v = queue[visit, NODE]
        work += start[v + 1] - start[v]
        for arc in range(start[v], start[v + 1]):
            w = to[arc]
            if residual[arc] <= narrow:
                passed_over |= residual[arc] > 0
            elif place[w] == FREE:
                if not reached[w]:
                    reached[w] = True
                    queue[size, NODE] = w
                    queue[size, ARC] = arc
                    queue[size, PARENT] = visit
                    queue[size, ORIGIN] = origin
                    size += 1
            elif place[w] == OUT:
                amount = residual[arc]
                at = visit
                while at >= 0 and amount > 0:
                    if amount > residual[queue[at, ARC]]:
                        amount = residual[queue[at, ARC]]
                    at = queue[at, PARENT]
                    work += 1
                level.flow += amount
                on, at = arc, visit
                while amount > 0 and level.flow <= run.threshold:
                    if saved_at[on] < level.trail:
                        trail[run.trail, 0] = on
                        trail[run.trail, 1] = residual[on]
                        trail[run.trail, 2] = saved_at[on]
                        saved_at[on] = run.trail
                        run.trail += 1
                    residual[on] -= amount
                    residual[twin[on]] += amount
                    if at < 0:
                        break
                    on, at = queue[at, ARC], queue[at, PARENT]
                if (
                    amount == 0
                    or residual[queue[origin, ARC]] <= narrow
                    or level.flow > run.threshold
                ):
                    queue[origin, ORIGIN] = -1
                    origins -= 1
                    break
    run.reached = size
    run.round += 1
    run.work += work
    if level.flow > before:
        return True
    run.fineness = 6 if run.fineness == COARSE else 63
    return passed_over


@step
def undo_flow(arcs: Arcs, flow: Flow, run: Record, length: int) -> None:
    residual, _, _, saved_at, trail = flow
    for entry in range(run.trail - 1, length - 1, -1):
        arc = trail[entry, 0]
        residual[arcs.twin[arc]] += residual[arc] - trail[entry, 1]
        residual[arc] = trail[entry, 1]
        saved_at[arc] = trail[entry, 2]
    run.trail = length
