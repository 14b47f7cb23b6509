"""A closed component: whether its failure is one to list, and whether another is worth adding.

Components share no element and do not touch, so their losses add up, and each is minimal alone.
"""

from ..._core.arrays import IN, OUT, Ints, Record, int64
from ..._core.jit import subroutine
from ..network import COARSE, FINE, Network
from ..reachability import Walk, drop_needless, head_of, is_compound, lose, strand, total
from ..reduction import PERMANENT
from .levels import EXHAUSTED, FAILED, ON_ROOT, Rules, Search, Tables


@subroutine
def bound_row(tables: Tables, budget: int) -> int:
    """The row of the least budget that covers this one."""
    row = (budget + tables.unit - 1) // tables.unit
    return row if row < len(tables.onward) else 0


@subroutine
def close_component(
    net: Network, rules: Rules, tables: Tables, search: Search, walk: Walk, level: Record
) -> None:
    run, left = search.run[0], rules.budget - level.flow
    goes_on = rules.compound and left >= net.cheapest
    level.vertex = net.end[level.root]
    more = tables.onward[bound_row(tables, left), level.vertex] if goes_on else 0.0
    level.kind, level.bound = EXHAUSTED, min(level.loss + more, level.most)
    if level.bound <= run.cutoff:
        return
    if not rules.lists:
        run.cutoff = max(run.cutoff, level.loss * rules.rise)
    elif not _is_listed(net, rules, search, walk, level):
        return
    elif level.loss > run.cutoff:
        lost = search.lost[: level.lost]
        search.losses[run.found] = total(net, lost, int64(COARSE)) + total(net, lost, int64(FINE))
        run.found += 1
    if goes_on:
        level.kind, level.bound = ON_ROOT, level.loss


@subroutine
def _is_listed(net: Network, rules: Rules, search: Search, walk: Walk, level: Record) -> bool:
    """If the elements lose further vertices, they are met again with all of those lost."""
    found = search.run[0].found
    search.starts[found + 1] = _write_elements(net, search, search.lost[: level.lost])
    chosen = search.chosen[search.starts[found] : search.starts[found + 1]]
    if lose(net, walk, chosen) != level.lost or drop_needless(net, walk, chosen) < len(chosen):
        return False
    return rules.compound or not is_compound(net, walk, chosen)


@subroutine
def strands_the_supplied(net: Network, search: Search, walk: Walk, level: Record) -> bool:
    """Whether the open component has already cut off a vertex that was placed as supplied."""
    strands = False
    for v in walk.lost[: strand(net, walk, search.lost[level.component : level.lost])]:
        strands |= search.place[v] == OUT
    return strands


@subroutine
def _write_elements(net: Network, search: Search, lost: Ints) -> int:
    """Write the elements of closed components after the failures found. Return where they end."""
    end = search.starts[search.run[0].found]
    for v in lost:
        for arc in range(net.start[v], net.start[v + 1]):
            element = net.element[arc]
            has_failed = element >= 0 and search.place[net.to[arc]] != IN
            if element >= 0 and net.risk[v] != PERMANENT:
                is_first = head_of(net, net.arcs[net.first_arc[element]]) == v
                has_failed = is_first and search.decided[element] == FAILED
            if has_failed:
                search.chosen[end] = element
                end += 1
    return end
