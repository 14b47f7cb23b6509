"""The search kernel: grow the set of lost vertices from its first one, the *root*.

Each free neighbour of a lost vertex is lost too, or else supplied, and then an arc from it has
failed. Once none is left, the *component* of this root is closed, and a later root may begin
another. So each set of lost vertices is met once. Each level hands back a bound on the loss of its
branches.

Where losing a vertex raises no flow, add to any failure that spares it all that its path search
reached. No residual arc leaves that, so the cost does not rise, and the loss does not fall. So if
the branch that loses the vertex has no great loss, the other is skipped. This is the argument of
Marx's important separators.
"""

from ..._core.arrays import FREE, IN, OUT, Floats, Ints, Record, int64
from ..._core.jit import kernel, subroutine
from ..network import COARSE, FINE, Network
from ..reachability import WORK, Walk, head_of
from ..reduction import PERMANENT
from .components import bound_row, close_component, strands_the_supplied
from .cost_flow import augment, is_undecided, undo_pushes
from .levels import (
    EXHAUSTED,
    FAILED,
    KEPT,
    ON_RISK,
    ON_ROOT,
    ON_VERTEX,
    UNCHOSEN,
    UNDECIDED,
    Rules,
    Search,
    Tables,
)

# Why `grow` returned.
DONE, PAUSED, FULL, NEEDS_ROOM = range(4)

_ACTION_WORK = 4


@kernel
def grow(
    net: Network,
    rules: Rules,
    tables: Tables,
    search: Search,
    walk: Walk,
    roots: Ints,
    bounds: Floats,
    pause: int,
) -> int:
    """Go on from the stored state. Each root's entry in `bounds` falls as the root is finished."""
    run, levels = search.run[0], search.levels
    while run.work + walk.counters[WORK] <= pause:
        run.work += _ACTION_WORK
        level = levels[run.depth]
        if run.depth + 1 == len(levels):
            return NEEDS_ROOM
        if run.depth == 0:
            if run.finished == len(roots):
                return DONE
            _take_root(net, rules, tables, search, roots, bounds)
        elif level.kind == EXHAUSTED or level.flow > rules.budget:
            _backtrack(net, search)
        elif level.source < level.lost:
            if not augment(net, search, level, rules.budget):
                return NEEDS_ROOM
        elif level.kind == UNCHOSEN:
            _choose(net, rules, tables, search, walk, level)
            room = len(search.chosen) - search.starts[run.found]
            if run.found == len(search.losses) or room < 2 * len(net.cost):
                return FULL
        elif level.kind == ON_ROOT:
            _next_root(net, rules, tables, search, level)
        elif level.kind == ON_VERTEX:
            _branch_on_vertex(net, rules, search, walk, level)
        else:
            _branch_on_risk(net, rules, search, level)
    return PAUSED


@subroutine
def _take_root(
    net: Network, rules: Rules, tables: Tables, search: Search, roots: Ints, bounds: Floats
) -> None:
    """The top level begins its next root, or finishes it."""
    run, level = search.run[0], search.levels[0]
    if level.tried == 0 and bounds[run.finished] > run.cutoff:
        level.kind, level.vertex, level.bound = ON_ROOT, roots[run.finished], 0.0
        level.most, level.tried = tables.onward[0, level.vertex], 1
        _open_component(net, rules, search, level)
        return
    if level.tried:
        bounds[run.finished] = min(bounds[run.finished], level.bound)
    level.tried = 0
    run.finished += 1


@subroutine
def _choose(
    net: Network, rules: Rules, tables: Tables, search: Search, walk: Walk, level: Record
) -> None:
    """Find what to branch on: an undecided element, a free neighbour, or else a further root."""
    if level.most <= search.run[0].cutoff or level.loss > rules.ceiling:
        level.kind, level.bound = EXHAUSTED, level.most
        return
    while level.next_lost < level.lost:
        v = search.lost[level.next_lost]
        for arc in range(net.start[v] + level.next_arc, net.start[v + 1]):
            w = int64(net.to[arc])
            if w > level.root and search.place[w] == FREE:
                level.next_arc, level.vertex = arc - net.start[v], w
                is_open = is_undecided(net, search, net.risk[w], level.root)
                level.kind = ON_RISK if is_open else ON_VERTEX
                return
        level.next_lost, level.next_arc = level.next_lost + 1, 0
    close_component(net, rules, tables, search, walk, level)


@subroutine
def _next_root(net: Network, rules: Rules, tables: Tables, search: Search, level: Record) -> None:
    """Sweep on to a vertex that could begin a component which is worth adding."""
    run, row = search.run[0], bound_row(tables, rules.budget - level.flow)
    if level.tried:
        level.most -= net.size[level.vertex]
        level.vertex, level.tried = level.vertex + 1, 0
        return
    while True:
        vertex = level.vertex
        rest = min(level.loss + tables.onward[row, vertex], level.most)
        if rest <= run.cutoff or vertex == len(search.place):
            level.kind, level.bound = EXHAUSTED, max(level.bound, rest)
            return
        if search.place[vertex] == FREE:
            here = min(level.loss + tables.at_root[row, vertex], level.most)
            if here <= run.cutoff:
                level.bound = max(level.bound, here)
            elif level.flow + net.least_cost[vertex] <= rules.budget:
                level.tried = 1
                _open_component(net, rules, search, level)
                return
            level.most -= net.size[vertex]
        level.vertex = net.end[vertex] if search.place[vertex] == IN else vertex + 1
        run.work += 1


@subroutine
def _open_component(net: Network, rules: Rules, search: Search, level: Record) -> None:
    """The vertices before a root are supplied, so the arcs from them have failed."""
    root, risk = level.vertex, net.risk[level.vertex]
    cost = level.flow + net.least_cost[root]
    if cost > rules.budget or not (risk == PERMANENT or is_undecided(net, search, risk, root)):
        return
    child = _descend(search)
    child.root, child.component, child.fresh = root, level.lost, search.run[0].depth
    if risk != PERMANENT:
        _fail(net, search, child, risk)
        return
    _lose(net, search, child, root)
    if net.is_closed[root] and cost + net.cheapest > rules.budget:  # nothing else can fail
        child.flow, child.source, child.next_lost = cost, child.lost, child.lost


@subroutine
def _branch_on_vertex(
    net: Network, rules: Rules, search: Search, walk: Walk, level: Record
) -> None:
    vertex = level.vertex
    level.tried += 1
    if level.tried == 1:
        _lose(net, search, _descend(search), vertex)
        return
    level.kind = EXHAUSTED
    if level.tried > 2 or (level.dominates and level.bound <= search.run[0].cutoff):
        return
    if level.is_slack and level.flow + _cost_of_sparing(net, search, vertex) > rules.budget:
        return
    search.place[vertex] = OUT
    if level.dominates and rules.lists and strands_the_supplied(net, search, walk, level):
        search.place[vertex] = FREE
        return
    level.kind = ON_VERTEX
    child = _descend(search)
    child.most -= net.size[vertex]
    if level.is_slack:  # it was stuck
        child.source, child.fresh = child.component, search.run[0].depth


@subroutine
def _cost_of_sparing(net: Network, search: Search, vertex: int) -> int:
    """The most flow that one of its lost neighbours could send it at once."""
    cost = 0
    for arc in range(net.start[vertex], net.start[vertex + 1]):
        w = net.to[arc]
        is_dead = net.risk[w] != PERMANENT and search.decided[net.risk[w]] == FAILED
        if search.place[w] == IN and not is_dead:
            cost = max(cost, search.residual[net.twin[arc]])
    return cost


@subroutine
def _branch_on_risk(net: Network, rules: Rules, search: Search, level: Record) -> None:
    element = net.risk[level.vertex]
    level.tried += 1
    if level.tried == 1:
        child = _descend(search)
        search.decided[element] = KEPT
        child.source, child.fresh = child.component, search.run[0].depth
    elif level.tried == 2 and level.flow + net.cost[element] <= rules.budget:
        _fail(net, search, _descend(search), element)
    else:
        level.kind = EXHAUSTED


@subroutine
def _descend(search: Search) -> Record:
    run = search.run[0]
    search.levels[run.depth + 1] = search.levels[run.depth]
    run.depth += 1
    child = search.levels[run.depth]
    child.kind, child.tried, child.bound = UNCHOSEN, 0, 0.0
    child.is_slack = child.dominates = False
    return child


@subroutine
def _lose(net: Network, search: Search, level: Record, vertex: int) -> None:
    search.place[vertex], search.lost[level.lost] = IN, vertex
    level.lost += 1
    level.loss += net.totals[vertex, COARSE] + net.totals[vertex, FINE]


@subroutine
def _fail(net: Network, search: Search, level: Record, element: int) -> None:
    """A shared risk is decided before any head of its arcs is placed."""
    search.decided[element] = FAILED
    for arc in net.arcs[net.first_arc[element] : net.first_arc[element + 1]]:
        _lose(net, search, level, head_of(net, arc))
    level.flow += net.cost[element]
    level.source = level.lost


@subroutine
def _backtrack(net: Network, search: Search) -> None:
    run = search.run[0]
    child, level = search.levels[run.depth], search.levels[run.depth - 1]
    run.depth -= 1
    undo_pushes(net, search, level.trail, child.trail)
    for vertex in search.lost[level.lost : child.lost]:
        search.place[vertex] = FREE
    if level.kind == ON_VERTEX:
        search.place[level.vertex] = FREE
    elif net.risk[level.vertex] != PERMANENT:
        search.decided[net.risk[level.vertex]] = UNDECIDED
    if not level.dominates:
        level.bound = max(level.bound, child.bound)
    if level.kind == ON_VERTEX and level.tried == 1:
        level.is_slack = child.flow == level.flow
        level.dominates = level.is_slack and not child.is_blocked
