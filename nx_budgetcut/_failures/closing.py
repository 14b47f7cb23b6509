"""A closed region: whether its failure is one to list, and whether another region is worth adding.

Regions share no element and do not touch, so their losses add up, and each is minimal alone.
"""

from .._core.arrays import IN, OUT, Ints, Record, int64
from .._core.jit import subroutine
from .levels import EXHAUSTED, FAILED, ON_ROOT, Search, Tables, Terms
from .network import COARSE, FINE, Network
from .stranding import Walk, is_compound, is_minimal, strand, total


@subroutine
def bound_row(tables: Tables, budget: int) -> int:
    """The row of the least budget that covers this one."""
    row = (budget + tables.unit - 1) // tables.unit
    return row if row < len(tables.onward) else 0


@subroutine
def close_region(
    net: Network, terms: Terms, tables: Tables, search: Search, walk: Walk, level: Record
) -> None:
    run, left = search.run[0], terms.budget - level.flow
    goes_on = terms.compound and left >= net.cheapest
    level.site = net.end[level.root]
    more = tables.onward[bound_row(tables, left), level.site] if goes_on else 0.0
    level.kind, level.bound = EXHAUSTED, min(level.loss + more, level.most)
    if level.bound <= run.floor:
        return
    if not terms.lists:
        run.floor = max(run.floor, level.loss * terms.rise)
    elif not _is_listed(net, terms, search, walk, level):
        return
    elif level.loss > run.floor:
        lost = search.lost[: level.lost]
        search.losses[run.found] = total(net, lost, int64(COARSE)) + total(net, lost, int64(FINE))
        search.starts[run.found + 1] = _write_elements(net, search, lost)
        run.found += 1
    if goes_on:
        level.kind, level.bound, level.drains = ON_ROOT, level.loss, terms.drains


@subroutine
def _is_listed(net: Network, terms: Terms, search: Search, walk: Walk, level: Record) -> bool:
    """If the lost sites strand others, their elements are met again with all of those lost."""
    if _strand_from(net, search, walk, int64(0), level.lost) > level.lost:
        return False
    region = search.lost[level.region : level.lost]
    last = _write_elements(net, search, region)
    chosen = search.chosen[search.starts[search.run[0].found] : last]
    if not is_minimal(net, walk, chosen, region):
        return False
    return terms.compound or not is_compound(net, walk, chosen, region)


@subroutine
def strands_the_supplied(net: Network, search: Search, walk: Walk, level: Record) -> bool:
    """Whether the open region has already cut off a site that was placed as supplied."""
    count = _strand_from(net, search, walk, level.region, level.lost)
    strands = False
    for site in walk.lost[:count]:
        strands |= search.place[site] == OUT
    return strands


@subroutine
def _strand_from(net: Network, search: Search, walk: Walk, first: int, last: int) -> int:
    for at in range(first, last):
        walk.lost[at - first] = search.lost[at]
    return strand(net, walk, last - first)


@subroutine
def _write_elements(net: Network, search: Search, lost: Ints) -> int:
    """Write the elements of closed regions after the failures found, and return where they end."""
    end = search.starts[search.run[0].found]
    for site in lost:
        element, has_failed = net.element[site], False
        if net.is_spread[site]:
            is_first = net.sites[net.first_site[element]] == site
            has_failed = is_first and search.decided[element] == FAILED
        else:
            for arc in range(net.start[2 * site + 1] + 1, net.start[2 * site + 2]):
                has_failed |= search.place[net.to[arc] >> 1] != IN
        if has_failed:
            search.chosen[end] = element
            end += 1
    return end
