"""The search kernel: grow the set of lost sites from its first one, the *root*.

Each free neighbour of a lost site is lost too, or else supplied, and then that site has failed.
Once none is left, the *region* of this root is closed, and a later root may begin another. So
each set of lost sites is met once. Each level hands back a bound on the loss of its branches.

Where losing a site raises no flow, add to any failure that spares it all that its path search
reached. No residual arc leaves that, so the cost does not rise, and the loss does not fall. So if
the branch that loses the site has no great loss, the other is skipped.
"""

from .._core.arrays import FREE, IN, OUT, Floats, Ints, Record, int64
from .._core.jit import kernel, subroutine
from .augmenting import augment, is_undecided, undo_pushes
from .closing import bound_row, close_region, strands_the_supplied
from .draining import Drains, drain, first_root
from .levels import (
    EXHAUSTED,
    FAILED,
    KEPT,
    ON_RISK,
    ON_ROOT,
    ON_SITE,
    UNCHOSEN,
    UNDECIDED,
    Search,
    Tables,
    Terms,
)
from .network import COARSE, FINE, Network, Pipes
from .sites import NO_ELEMENT
from .stranding import WORK, Walk

# Why `grow` returned.
DONE, PAUSED, FULL, NEEDS_ROOM = range(4)

_ACTION_WORK = 4


@kernel
def grow(
    net: Network,
    terms: Terms,
    tables: Tables,
    search: Search,
    walk: Walk,
    pipes: Pipes,
    drains: Drains,
    roots: Ints,
    bounds: Floats,
    pause: int,
) -> int:
    """Go on from the stored state. Each root's entry in `bounds` falls as the root is finished."""
    run, levels = search.run[0], search.levels
    while run.work + walk.counters[WORK] + drains.gauge[0].work <= pause:
        run.work += _ACTION_WORK
        level = levels[run.depth]
        if run.depth + 1 == len(levels):
            return NEEDS_ROOM
        if run.depth == 0:
            if run.finished == len(roots):
                return DONE
            _take_root(net, terms, tables, search, roots, bounds)
        elif level.kind == EXHAUSTED or level.flow > terms.budget:
            _backtrack(net, search)
        elif level.source < level.lost:
            if not augment(net, search, level, terms.budget):
                return NEEDS_ROOM
        elif level.drains:
            _try_draining(net, pipes, drains, search, level, terms.budget)
        elif level.kind == UNCHOSEN:
            _choose(net, terms, tables, search, walk, level)
            room = len(search.chosen) - search.starts[run.found]
            if run.found == len(search.losses) or room < len(net.cost):
                return FULL
        elif level.kind == ON_ROOT:
            _next_root(net, terms, tables, search, level)
        elif level.kind == ON_SITE:
            _branch_on_site(net, terms, search, walk, level)
        else:
            _branch_on_risk(net, terms, search, level)
    return PAUSED


@subroutine
def _take_root(
    net: Network, terms: Terms, tables: Tables, search: Search, roots: Ints, bounds: Floats
) -> None:
    """The top level begins its next root, or finishes it."""
    run, level = search.run[0], search.levels[0]
    if level.tried == 0 and bounds[run.finished] > run.floor:
        level.kind, level.site, level.bound = ON_ROOT, roots[run.finished], 0.0
        level.most, level.tried = tables.onward[0, level.site], 1
        _open_region(net, terms, search, level)
        return
    if level.tried:
        bounds[run.finished] = min(bounds[run.finished], level.bound)
    level.tried = 0
    run.finished += 1


@subroutine
def _try_draining(
    net: Network, pipes: Pipes, drains: Drains, search: Search, level: Record, budget: int
) -> None:
    """Bound a new level, or all the roots that a closed one has yet to try."""
    run, root = search.run[0], level.site if level.kind == ON_ROOT else level.root
    level.drains = False
    if level.kind == UNCHOSEN and level.flow == search.levels[run.depth - 1].flow:
        return
    bound = drain(net, pipes, drains, search.place, root, budget, run.floor)
    if bound <= run.floor:
        level.kind, level.bound = EXHAUSTED, max(level.bound, bound)
    elif level.kind == ON_ROOT:
        level.next_root = first_root(net, pipes, drains, root, run.floor)
        level.bound = max(level.bound, run.floor)


@subroutine
def _choose(
    net: Network, terms: Terms, tables: Tables, search: Search, walk: Walk, level: Record
) -> None:
    """Find what to branch on: an undecided element, a free neighbour, or else a further root."""
    if level.most <= search.run[0].floor or level.loss > terms.ceiling:
        level.kind, level.bound = EXHAUSTED, level.most
        return
    while level.next_lost < level.lost:
        vertex = 2 * search.lost[level.next_lost] + 1
        for arc in range(net.start[vertex] + 1 + level.next_arc, net.start[vertex + 1]):
            site = int64(net.to[arc] >> 1)
            if site > level.root and search.place[site] == FREE:
                level.next_arc, level.site = arc - net.start[vertex] - 1, site
                level.kind = ON_RISK if is_undecided(net, search, site, level.root) else ON_SITE
                return
        level.next_lost, level.next_arc = level.next_lost + 1, 0
    close_region(net, terms, tables, search, walk, level)


@subroutine
def _next_root(net: Network, terms: Terms, tables: Tables, search: Search, level: Record) -> None:
    """Sweep on to a site that could begin a region which is worth adding."""
    run, row = search.run[0], bound_row(tables, terms.budget - level.flow)
    if level.tried:
        level.most -= net.size[level.site]
        level.site, level.tried, level.drains = level.site + 1, 0, terms.drains
        return
    while True:
        site = level.site
        rest = min(level.loss + tables.onward[row, site], level.most)
        if rest <= run.floor or site == len(search.place):
            level.kind, level.bound = EXHAUSTED, max(level.bound, rest)
            return
        if search.place[site] == FREE:
            here = min(level.loss + tables.at_root[row, site], level.most)
            if here <= run.floor:
                level.bound = max(level.bound, here)
            elif site >= level.next_root:
                level.tried = 1
                _open_region(net, terms, search, level)
                return
            level.most -= net.size[site]
        level.site = net.end[site] if search.place[site] == IN else site + 1
        run.work += 1


@subroutine
def _open_region(net: Network, terms: Terms, search: Search, level: Record) -> None:
    """A root has an earlier neighbour, which is supplied. So it has failed, if it can."""
    root, element = level.site, net.element[level.site]
    if element == NO_ELEMENT or level.flow + net.cost[element] > terms.budget:
        return
    if net.is_spread[root] and not is_undecided(net, search, root, root):
        return
    child = _descend(terms, search)
    child.root, child.region, child.fresh = root, level.lost, search.run[0].depth
    if net.is_spread[root]:
        _fail(net, search, child, element)
        return
    _lose(net, search, child, root)
    if net.is_closed[root] and level.flow + net.cost[element] + net.cheapest > terms.budget:
        child.flow += net.cost[element]  # and nothing else can fail, so the region is closed
        child.source = child.next_lost = child.lost


@subroutine
def _branch_on_site(net: Network, terms: Terms, search: Search, walk: Walk, level: Record) -> None:
    site = level.site
    level.tried += 1
    if level.tried == 1:
        _lose(net, search, _descend(terms, search), site)
        return
    level.kind = EXHAUSTED
    if level.tried > 2 or (level.dominates and level.bound <= search.run[0].floor):
        return
    if level.is_slack and level.flow + _cost_of_sparing(net, search, site) > terms.budget:
        return
    search.place[site] = OUT
    if level.dominates and terms.lists and strands_the_supplied(net, search, walk, level):
        search.place[site] = FREE
        return
    level.kind = ON_SITE
    child = _descend(terms, search)
    child.most -= net.size[site]
    if level.is_slack:  # it was stuck
        child.source, child.fresh = child.region, search.run[0].depth


@subroutine
def _cost_of_sparing(net: Network, search: Search, site: int) -> int:
    """The most flow that one of its lost neighbours could send it at once."""
    cost = 0
    for arc in range(net.start[2 * site + 1] + 1, net.start[2 * site + 2]):
        neighbour = net.to[arc] >> 1
        is_dead = net.is_spread[neighbour] and search.decided[net.element[neighbour]] == FAILED
        if search.place[neighbour] == IN and not is_dead:
            cost = max(cost, search.residual[net.start[2 * neighbour]])
    return cost


@subroutine
def _branch_on_risk(net: Network, terms: Terms, search: Search, level: Record) -> None:
    element = net.element[level.site]
    level.tried += 1
    if level.tried == 1:
        child = _descend(terms, search)
        search.decided[element] = KEPT
        child.source, child.fresh = child.region, search.run[0].depth
    elif level.tried == 2 and level.flow + net.cost[element] <= terms.budget:
        _fail(net, search, _descend(terms, search), element)
    else:
        level.kind = EXHAUSTED


@subroutine
def _descend(terms: Terms, search: Search) -> Record:
    run = search.run[0]
    search.levels[run.depth + 1] = search.levels[run.depth]
    run.depth += 1
    child = search.levels[run.depth]
    child.kind, child.tried, child.bound = UNCHOSEN, 0, 0.0
    child.is_slack = child.dominates = False
    child.drains, child.next_root = terms.drains, 0
    return child


@subroutine
def _lose(net: Network, search: Search, level: Record, site: int) -> None:
    search.place[site], search.lost[level.lost] = IN, site
    level.lost += 1
    level.loss += net.totals[site, COARSE] + net.totals[site, FINE]


@subroutine
def _fail(net: Network, search: Search, level: Record, element: int) -> None:
    """A spread element is decided before any of its sites is placed, and no flow has used them."""
    search.decided[element] = FAILED
    for site in net.sites[net.first_site[element] : net.first_site[element + 1]]:
        _lose(net, search, level, int64(site))
    level.flow += net.cost[element]
    level.source = level.lost


@subroutine
def _backtrack(net: Network, search: Search) -> None:
    run = search.run[0]
    child, level = search.levels[run.depth], search.levels[run.depth - 1]
    run.depth -= 1
    undo_pushes(net, search, level.trail, child.trail)
    for site in search.lost[level.lost : child.lost]:
        search.place[site] = FREE
    if level.kind == ON_SITE:
        search.place[level.site] = FREE
    elif net.is_spread[level.site]:
        search.decided[net.element[level.site]] = UNDECIDED
    if not level.dominates:
        level.bound = max(level.bound, child.bound)
    if level.kind == ON_SITE and level.tried == 1:
        level.is_slack = child.flow == level.flow
        level.dominates = level.is_slack and not child.is_blocked
