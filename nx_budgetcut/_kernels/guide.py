"""The search for the NP-hard constraints: the same one, with a guide at each branch."""

from .arrays import FREE, IN, OUT, Ints, Places
from .game import Game
from .graph import Arcs, Graph
from .jit import kernel, step
from .preflow import Preflow
from .pricing import CANDIDATE, FIXED, INTERRUPTED, OPEN, PRUNED, Pricing, choose_branch, price
from .search import NEEDS_ADVICE, PAUSED, put, search
from .state import Flow, Output, Rules, Sweep, Tree

PROPOSED = NEEDS_ADVICE + 1
"""A side of the pool seems to be allowed."""


@step
def _connect(arcs: Arcs, place: Places, where: int, fixed: Places, seen: Ints, queue: Ints) -> int:
    """Keep one side connected: what it cannot reach belongs to the other."""
    start, to, _, _ = arcs
    other = IN + OUT - where
    size = 0
    for v in range(len(place)):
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
    for v in range(len(place) if size else 0):
        if not seen[v] and place[v] == where:
            return PRUNED
        if not seen[v] and place[v] == FREE:
            fixed[v] = other
            verdict = FIXED
    return verdict


@kernel
def advise(
    graph: Graph, arcs: Arcs, tree: Tree, flow: Flow, pricing: Pricing, game: Game, net: Preflow
) -> int:
    """Prune the current level, place the nodes that are forced, or choose a node to branch on."""
    place, fixed = tree.place, pricing.fixed
    run, gauge = tree.run[0], pricing.gauge[0]
    level = tree.levels[run.depth]
    size = len(place) + len(arcs.to)
    run.advice = -1
    verdict = OPEN

    # A closed inside is about to be judged, so it must be checked. Otherwise the check is
    # only an aid, and waits until the search has worked as much as it costs. Once it has
    # pruned, it is repeated all the way back to a level that is sound.
    closed = level.settled == level.frontier and level.inside > 0
    if run.connected and not gauge.resuming and (closed or run.work > gauge.checked + size):
        for where in range(IN, OUT + 1):
            if verdict == OPEN:
                verdict = _connect(arcs, place, where, fixed, net.height, net.queue)
        run.work += size
        gauge.checked = run.work if verdict == OPEN else -size
    if verdict == OPEN and len(pricing.bound):
        verdict = price(graph, arcs, tree, flow.reached, pricing, game, net)
        if verdict == OPEN:
            choose_branch(tree, pricing, game.mixture)

    run.advised = verdict in (OPEN, CANDIDATE)
    run.failed = verdict == PRUNED
    for v in range(len(place) if verdict in (FIXED, PRUNED) else 0):
        if fixed[v] != FREE and verdict == FIXED:
            put(graph, arcs, tree, flow, v, fixed[v] + 0)
        fixed[v] = FREE
    return verdict


@kernel
def guided_search(
    graph: Graph,
    arcs: Arcs,
    rules: Rules,
    tree: Tree,
    flow: Flow,
    sweep: Sweep,
    output: Output,
    pricing: Pricing,
    game: Game,
    net: Preflow,
) -> int:
    """Like `search`, but it may also return PROPOSED."""
    while True:
        if not pricing.gauge[0].resuming:
            status = search(graph, arcs, rules, tree, flow, sweep, output)
            if status != NEEDS_ADVICE:
                return status
        verdict = advise(graph, arcs, tree, flow, pricing, game, net)
        if verdict == INTERRUPTED:
            return PAUSED
        if verdict == CANDIDATE:
            return PROPOSED
