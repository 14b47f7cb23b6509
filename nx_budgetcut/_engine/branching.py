"""The search kernel: sweep the roots, bound by a flow, judge sides, and branch on neighbours.

The search grows a set, the *inside*. With nothing inside it takes the next root: first the root
goes in, and when every such set has been seen it goes out for good. So each set is met once,
under its earliest root. When the inside has no free neighbour it is *closed*, and is judged as a
side. If a further component could help, the same sweep then goes on one level down.
"""

from .._core.arrays import FREE, IN, OUT, int64
from .._core.graph import Arcs, Graph
from .._core.jit import kernel, step
from .guide import Guide, advise
from .judge import add_to_batch, complement_fits, judge
from .paths import augment
from .placement import backtrack, descend, put
from .pricing import CANDIDATE
from .state import Bounds, Findings, Flow, Settings, Sweep, Tree

# Why `search` returned.
DONE = 0  # no side is left
PAUSED = 1  # the work has passed `pause`
FOUND = 2  # a side is allowed; in a listing, the batch is full
PROPOSED = 3  # the guide's candidate seems to be allowed
AT_END = 4  # the next root is `Sweep.end`
NEEDS_TRAIL = 5  # the trail has no room for another level

# What the search does next.
_PLACE, _BRANCH, _BACKTRACK, _AUGMENT, _ADVISE, _JUDGE, _WAIT = range(7)

_STEP_WORK = 4


@kernel
def search(
    graph: Graph,
    arcs: Arcs,
    settings: Settings,
    bounds: Bounds,
    tree: Tree,
    flow: Flow,
    sweep: Sweep,
    findings: Findings,
    guide: Guide | None,
    pause: int,
) -> int:
    """Go on from the stored state. Without a guide, none of its code is compiled."""
    counters, tally, threshold = tree.counters[0], findings.tally[0], bounds.threshold
    guided = bool(guide is not None)
    while counters.work <= pause:
        counters.work += _STEP_WORK
        action, node, where = _next_action(graph, arcs, settings, bounds, tree, flow, sweep, guided)
        if action == _AUGMENT:
            if not augment(arcs, tree, flow, threshold) and _note_minimum_cut(settings, tree):
                action, tally.reached = _JUDGE, counters.reached
        elif action == _JUDGE:
            tally.reached = 0
        elif action == _BACKTRACK:
            if counters.depth == 0:
                return DONE
            action, (node, where) = _PLACE, backtrack(arcs, tree, flow, tally)
        elif action == _WAIT:
            return AT_END
        elif action == _BRANCH:
            if counters.trail + len(flow.residual) > len(flow.trail):  # a level saves an arc once
                return NEEDS_TRAIL
            if guide is not None and guide.progress[0].has_branch:
                node, where = guide.progress[0].node, guide.progress[0].where
            descend(tree, node, where)
            action = _PLACE
        elif guide is not None and action == _ADVISE:
            verdict = advise(graph, arcs, settings, threshold, tree, flow, guide, pause)
            if verdict == CANDIDATE:
                return PROPOSED

        if action == _PLACE:
            put(graph, arcs, tree, flow, threshold, node, where)
        elif (
            action == _JUDGE
            and judge(graph, arcs, bounds, tree, flow, findings)
            and _take_side(graph, settings, bounds, tree, sweep, findings)
        ):
            return FOUND
    return PAUSED


@step
def _next_action(
    graph: Graph,
    arcs: Arcs,
    settings: Settings,
    bounds: Bounds,
    tree: Tree,
    flow: Flow,
    sweep: Sweep,
    guided: bool,
) -> tuple[int, int, int]:
    """The method, in order. A node and its place go with `_PLACE` and `_BRANCH`."""
    counters, flags = tree.counters[0], tree.flags[0]
    level = tree.levels[counters.depth]
    to, place, frontier = arcs.to, tree.place, tree.frontier
    if flags.branching and counters.work > counters.give_up_work:
        sweep.fruitful[tree.levels[0].cursor] = level.finished = True
    if level.finished:
        return _BACKTRACK, 0, FREE
    if level.placed < settings.given:
        node = sweep.order[level.placed]
        return _PLACE, int64(node), int64(sweep.given[node])
    if _is_pruned(bounds, tree, sweep, graph.cost.shape[1]):
        level.finished = True
        return _BACKTRACK, 0, FREE

    while level.settled < level.frontier and place[to[frontier[level.settled]]] != FREE:
        level.settled += 1
    closed = level.settled == level.frontier
    unadvised = guided and not flags.advised
    if unadvised and counters.depth == 0 and counters.path_searches == 0:
        return _ADVISE, 0, FREE  # the guide is quicker at the first flow, which may be large
    if not (closed or level.maximal) and level.placed > level.inside:
        return _AUGMENT, 0, FREE
    while level.pulled < level.frontier:
        arc = frontier[level.pulled]
        level.pulled += 1
        counters.work += 1
        # No cut within the threshold crosses an arc with more residual than is left.
        if flow.residual[arc] > bounds.threshold - level.flow and place[to[arc]] == FREE:
            return _PLACE, int64(to[arc]), IN
    if unadvised:
        return _ADVISE, 0, FREE
    if not closed:
        return _BRANCH, int64(to[frontier[level.settled]]), OUT
    if not level.judged:
        level.judged = True
        return _JUDGE, 0, FREE
    if level.inside > 0 and _is_last_component(settings, bounds, tree):
        level.finished = True
        return _BACKTRACK, 0, FREE
    return _next_root(tree, sweep)


@step
def _is_pruned(bounds: Bounds, tree: Tree, sweep: Sweep, k: int) -> bool:
    """Whether the flow or the totals so far, which can only grow, rule out every side."""
    limit, totals, depth = bounds.limit, tree.totals, tree.counters[0].depth
    if tree.levels[depth].flow > bounds.threshold:
        return True
    for row in range(len(limit)):
        if totals[depth, row] > limit[row]:
            sweep.overweight[tree.levels[0].cursor] |= row >= k
            return True
    for row in range(k, len(limit)):
        if bounds.total[row] - totals[depth, row + len(limit) - k] < bounds.minimum[row]:
            return True
    return False


@step
def _is_last_component(settings: Settings, bounds: Bounds, tree: Tree) -> bool:
    """Whether no further component can join a closed inside."""
    totals, depth = tree.totals, tree.counters[0].depth
    if settings.connected:
        return True
    if settings.listing:
        return totals[depth, 0] + bounds.floor > bounds.limit[0]
    allowed = True  # an allowed inside does at least as well as any extension, in every row
    for row in range(len(bounds.minimum)):
        allowed &= totals[depth, row] >= bounds.minimum[row]
    return allowed


@step
def _next_root(tree: Tree, sweep: Sweep) -> tuple[int, int, int]:
    """Sweep on to the next free node."""
    counters, order = tree.counters[0], sweep.order
    level = tree.levels[counters.depth]
    while tree.place[order[level.cursor]] != FREE:
        if level.cursor + 1 == len(order):
            level.finished = True
            return _BACKTRACK, 0, FREE
        level.cursor += 1
        counters.work += 1
    root = int64(order[level.cursor])
    if counters.depth == 0 and level.cursor >= sweep.end:
        return _WAIT, 0, FREE
    if level.inside == 0:
        counters.root_work = counters.work
        if sweep.cleared[level.cursor]:
            return _PLACE, root, OUT
    return _BRANCH, root, IN


@step
def _note_minimum_cut(settings: Settings, tree: Tree) -> bool:
    """Note that the flow is maximal. Return whether its minimum cut is worth judging."""
    counters, flags = tree.counters[0], tree.flags[0]
    tree.levels[counters.depth].maximal = True
    if settings.probing and not flags.branching:
        flags.branching = True
        patience = settings.probe_patience * (counters.work - counters.root_work)
        counters.give_up_work = counters.work + patience + settings.probe_least_work
    return not (settings.listing or settings.connected)


@step
def _take_side(
    graph: Graph, settings: Settings, bounds: Bounds, tree: Tree, sweep: Sweep, findings: Findings
) -> bool:
    """Deal with an allowed side. Return whether Python must see it now."""
    sweep.fruitful[tree.levels[0].cursor] = True
    if settings.probing:  # the main search takes this root, so give it up
        tree.flags[0].branching = True
        tree.counters[0].give_up_work = tree.counters[0].work
        return False
    if settings.skips_mirrors and complement_fits(graph, bounds, tree, findings):
        return False
    return add_to_batch(tree, findings) if settings.listing else True
