"""The one search: sweep the roots, bound by a flow, and branch on the inside's neighbours.

The search grows a set, the *inside*. With nothing inside it takes the next root: first the root
goes in, and when every such set has been seen it goes out for good. So each set is met once,
under its earliest root. When the inside has no free neighbour it is judged as a side. If a
further component could help, the same sweep then goes on one level down.
"""

import numpy as np

from .arrays import FREE, IN, OUT, Floats, Mask, int64
from .flow import COARSE, augment, undo_flow
from .graph import Arcs, Graph
from .jit import kernel, step
from .state import NODE, Flow, Output, Record, Rules, Sweep, Tree

# Why `search` returned.
DONE, PAUSED, FOUND, NEEDS_TRAIL, NEEDS_ADVICE = range(5)
# Which of a set and its complement is allowed as S.
NEITHER, ITSELF, COMPLEMENT = range(3)

NEVER = 2**62


@step
def put(graph: Graph, arcs: Arcs, tree: Tree, flow: Flow, v: int, where: int) -> None:
    """Place a free node, and count the edges that this cuts."""
    start, to, twin, edge = arcs
    runs, levels, totals, place, placed, inside, frontier = tree
    cost, weight, residual = graph.cost, graph.weight, flow.residual
    run = runs[0]
    depth = run.depth
    level = levels[depth]
    k, r = cost.shape[1], weight.shape[1]

    place[v] = where
    placed[level.placed] = v
    level.placed += 1
    run.advised = 0
    if flow.reached[v] != (where == IN):  # the last minimum cut had v on the other side
        level.maximal = -1
    for row in range(r):
        totals[depth, row + (k if where == IN else k + r)] += weight[v, row]
    if where == IN:
        inside[level.inside] = v
        level.inside += 1
        level.fresh = 1
    if level.inside == 0:
        return
    run.work += start[v + 1] - start[v]
    for arc in range(start[v], start[v + 1]):
        there = place[to[arc]]
        if there == FREE:
            if where == IN:
                frontier[level.frontier] = arc
                level.frontier += 1
        elif there != where:
            for row in range(k):
                totals[depth, row] += cost[edge[arc], row]
            gain = residual[arc if where == IN else twin[arc]]
            if gain > 0 and level.flow <= run.threshold:
                level.flow += gain
                level.pulled = level.settled


@step
def _prospects(rules: Rules, tree: Tree, k: int) -> int:
    """Which of the inside and the outside could still grow into S, as a set of bits."""
    limit, need, spare, _ = rules
    run, totals = tree.run[0], tree.totals
    depth, rows = run.depth, len(limit)
    prospects = ITSELF | COMPLEMENT if run.flip else ITSELF
    if tree.levels[depth].flow > run.threshold:
        return NEITHER
    for row in range(k):
        if totals[depth, row] > limit[row]:
            return NEITHER
    for row in range(k, rows):
        outside = totals[depth, row + rows - k]
        if totals[depth, row] > limit[row] or spare[row] - outside < need[row]:
            prospects &= ~ITSELF
        if outside > limit[row]:
            prospects &= ~COMPLEMENT
    return prospects


@step
def _complement_fits(
    graph: Graph, rules: Rules, tree: Tree, reached: Mask, extra: int, side: Floats
) -> bool:
    """Whether the nodes that are not in the side meet the node bounds."""
    limit, need, spare, _ = rules
    weight, place = graph.weight, tree.place
    k = graph.cost.shape[1]
    for row in range(k, len(limit)):
        if limit[row] < spare[row] * (1 - 1e-8) - side[row] and spare[row] < np.inf:
            return False
    for row in range(k, len(limit)):
        total = 0.0  # added up afresh, since a difference of floats can lose every digit
        for v in range(len(place)):
            if place[v] == OUT or (place[v] == FREE and not (extra > 0 and reached[v])):
                total += weight[v, row - k]
        tree.run[0].work += len(place)
        if total > limit[row] or total < need[row]:
            return False
    return True


@step
def _judge(
    graph: Graph, arcs: Arcs, rules: Rules, tree: Tree, flow: Flow, output: Output, extra: int
) -> int:
    """Judge the inside, with the `extra` nodes that the last search reached, as a side."""
    start, to, _, edge = arcs
    cost, weight = graph.cost, graph.weight
    limit, need, _, _ = rules
    place, frontier, reached, side = tree.place, tree.frontier, flow.reached, output.side
    run = tree.run[0]
    level = tree.levels[run.depth]
    k, rows = cost.shape[1], len(limit)
    if level.inside + extra == len(place):
        return NEITHER

    for row in range(rows):
        side[row] = tree.totals[run.depth, row]
    for i in range(level.settled, level.frontier):
        w = to[frontier[i]]
        if place[w] == FREE and not reached[w]:
            for row in range(k):
                side[row] += cost[edge[frontier[i]], row]
    for visit in range(extra):
        v = flow.queue[visit, NODE]
        for row in range(k, rows):
            side[row] += weight[v, row - k]
        for arc in range(start[v], start[v + 1]):
            if place[to[arc]] != IN and not reached[to[arc]]:
                for row in range(k):
                    side[row] += cost[edge[arc], row]

    affordable = fits = True
    for row in range(k):
        affordable &= side[row] <= limit[row]
    for row in range(k, rows):
        fits &= need[row] <= side[row] <= limit[row]
    if fits and level.flow < run.cheapest:  # evidence for the next choice of multipliers
        run.cheapest = level.flow
        for row in range(k):
            output.cheap[run.recorded % len(output.cheap), row] = side[row]
        run.recorded += 1
    if not affordable:
        return NEITHER
    run.extra = extra
    ask = run.skip_mirrors if fits else run.flip
    if ask and _complement_fits(graph, rules, tree, reached, extra, side):
        return NEITHER if fits else COMPLEMENT
    return ITSELF if fits else NEITHER


@step
def _list_side(tree: Tree, output: Output, run: Record, level: Record) -> bool:
    """Add the inside to the batch. Return whether the batch is full."""
    _, _, link, link_of, last_link, value = output
    for i in range(run.linked, level.inside):
        link[run.links, 0] = tree.inside[i]
        link[run.links, 1] = link_of[i - 1] if i else -1
        link_of[i] = run.links
        run.links += 1
    run.linked = level.inside
    last_link[run.sides, 0] = link_of[level.inside - 1]
    last_link[run.sides, 1] = run.flipped
    value[run.sides] = output.side[0]
    run.sides += 1
    return run.sides == run.most_sides or run.links + len(link_of) > len(link)


@step
def _is_last_component(rules: Rules, tree: Tree, k: int, prospects: int) -> bool:
    """Whether no further component can join an inside that has no free neighbour."""
    run = tree.run[0]
    if run.connected:
        return True
    if run.exhaustive:  # a component of T need not be an allowed side, so its floor is lower
        floor = rules.floor[1 if prospects & COMPLEMENT else 0]
        return tree.totals[run.depth, 0] + floor > rules.limit[0]
    # An inside that is allowed as S does at least as well as any extension, in every row.
    for row in range(k, len(rules.need)):
        if tree.totals[run.depth, row] < rules.need[row]:
            return False
    return prospects & ITSELF != 0


@kernel
def search(
    graph: Graph, arcs: Arcs, rules: Rules, tree: Tree, flow: Flow, sweep: Sweep, output: Output
) -> int:
    """Go on from the stored state. The limits and the threshold may have been lowered since."""
    runs, levels, totals, place, placed, _, frontier = tree
    order, given, skip, doubtful = sweep
    to, residual = arcs.to, flow.residual
    run = runs[0]
    k = graph.cost.shape[1]
    node, where = int64(-1), int64(FREE)  # the next placement
    while True:
        if node >= 0:
            put(graph, arcs, tree, flow, node, where)
            node = -1
            run.fineness = COARSE
        level = levels[run.depth]
        run.work += 4

        if run.work > run.patience and run.depth > 0:  # a probe leaves this root to the search
            doubtful[levels[0].cursor] = True
            run.failed = 1
        if run.failed:
            if run.depth == 0:
                return DONE
            run.depth -= 1
            above = levels[run.depth]
            undo_flow(arcs, flow, run, level.trail)
            for i in range(above.placed, level.placed):
                place[placed[i]] = FREE
            if run.linked > above.inside:
                run.linked = above.inside
            if run.depth == 0:
                run.patience = NEVER
            run.failed = 0
            node, where = above.node, above.other
            continue
        if run.work > run.pause:
            return PAUSED

        if level.placed < run.preset:
            node = order[level.placed]  # the nodes whose place is given lead the order
            where = int64(given[node])
            continue
        prospects = _prospects(rules, tree, k)
        if prospects == NEITHER:
            run.failed = 1
            continue

        # What to judge as a side: nothing, a closed inside, or that and the reached nodes.
        extra = -1
        while level.settled < level.frontier and place[to[frontier[level.settled]]] != FREE:
            level.settled += 1
        closed = level.settled == level.frontier
        if run.guided and run.depth == 0 and run.round == 0 and not run.advised:
            return NEEDS_ADVICE  # the guide is quicker at the first flow, which may be large
        if not closed and level.maximal != run.round:
            if augment(arcs, tree, flow, run, level):
                level.pulled = level.settled
                continue
            level.maximal = run.round
            if run.probing and run.patience == NEVER:
                run.patience = run.work + 3 * (run.work - run.root_work) + 4000
            if not (run.exhaustive or run.connected):
                extra = run.reached
        else:
            # No cut within the threshold crosses an arc with more residual than is left.
            while level.pulled < level.frontier and node < 0:
                arc = frontier[level.pulled]
                level.pulled += 1
                run.work += 1
                if residual[arc] > run.threshold - level.flow and place[to[arc]] == FREE:
                    node, where = to[arc], IN
            if node >= 0:
                continue
            if run.guided and not run.advised:
                return NEEDS_ADVICE
            if closed and level.fresh:
                level.fresh = 0
                extra = 0
            else:
                if closed and level.inside > 0 and _is_last_component(rules, tree, k, prospects):
                    run.failed = 1
                    continue
                if run.trail + len(residual) > len(flow.trail):  # a level saves each arc once
                    return NEEDS_TRAIL
                if run.guided and run.advice >= 0:
                    node, where = run.advice, run.advice_place
                elif not closed:
                    node, where = to[frontier[level.settled]], OUT
                else:
                    while level.cursor < len(order) and place[order[level.cursor]] != FREE:
                        level.cursor += 1
                    if level.cursor == len(order):
                        run.failed = 1
                        continue
                    if run.depth == 0 and level.cursor >= run.stop:
                        return DONE
                    node, where = order[level.cursor], IN
                    if level.inside == 0:
                        run.root_work = run.work
                        if skip[level.cursor]:
                            where = OUT
                            continue
                level.node = node
                level.other = IN + OUT - where
                run.depth += 1
                levels[run.depth] = level
                levels[run.depth].trail = run.trail
                for row in range(totals.shape[1]):
                    totals[run.depth, row] = totals[run.depth - 1, row]

        if extra >= 0:
            verdict = _judge(graph, arcs, rules, tree, flow, output, extra)
            if verdict != NEITHER:
                run.flipped = verdict == COMPLEMENT
                if run.probing:
                    run.patience = 0
                elif not run.exhaustive or _list_side(tree, output, run, level):
                    return FOUND
