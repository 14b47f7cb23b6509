"""Processing one node of the branch-and-bound tree, under the NP-hard constraints.

It propagates connectivity, computes the Lagrangian bound, places the nodes that either one forces,
and chooses a node on which the relaxation is fractional to branch on.
"""

from typing import Annotated, NamedTuple

from ..._core.arrays import FREE, IN, OUT, Floats, Places, Records, int64, record
from ..._core.graph import Arcs, Graph
from ..._core.jit import subroutine
from ..._core.push_relabel import Preflow
from ..bounds.lagrangian import CANDIDATE, FIXED, OPEN, PRUNED, LagrangianDual, lagrangian_bound
from ..state import Flow, Settings, Tree
from .connectivity import branch_on_strays, connect
from .dual_fixing import Reach, fix_unreached
from .placement import put

PROGRESS = record(
    checked_work=int,  # the work at which both sides were last seen to be able to connect
    sound=bool,  # that was the last check's verdict
    has_branch=bool,  # the relaxation would branch on `node`, with `where` first
    node=int,
    where=int,
)

_UNDECIDED = 1e-7  # the mixture's sides disagree on a node that is this far from 0 and from 1


class Relaxation(NamedTuple):
    progress: Annotated[Records, PROGRESS]
    dual: LagrangianDual
    net: Preflow
    links: Arcs  # along which a side must be connected; they may leave out the last nodes
    reach: Reach
    strength: Floats  # by node: how much placing it decides
    fixed: Places  # by node: the place that is forced


@subroutine
def process_node(
    graph: Graph,
    arcs: Arcs,
    settings: Settings,
    threshold: int,
    tree: Tree,
    flow: Flow,
    relaxation: Relaxation,
    pause: int,
) -> int:
    """Prune the current level, place the nodes that are forced, or choose a node to branch on."""
    flags, fixed = tree.flags[0], relaxation.fixed
    relaxation.progress[0].has_branch = False
    verdict = OPEN
    if settings.connected and not flags.bounding:
        verdict = _check_connectivity(arcs, tree, relaxation)
    if len(relaxation.reach.onward.start) and not (settings.listing or flags.bounding):
        verdict = _fix_dually(tree, relaxation)
    if verdict == OPEN and len(relaxation.dual.bound):
        proposes = not (settings.listing or settings.connected)
        net, cut = relaxation.net, flow.reached
        verdict = lagrangian_bound(
            graph, arcs, tree, cut, relaxation.dual, net, fixed, proposes, pause
        )
        has_node_rows = relaxation.dual.on_nodes.shape[1] > 0
        if verdict == OPEN and (has_node_rows or not settings.reached_only):
            _choose_branch(tree.place, relaxation)
        if verdict == OPEN and settings.connected and not relaxation.progress[0].has_branch:
            verdict = _follow_connectivity(arcs, tree, relaxation, settings.listing)

    flags.processed = verdict in (OPEN, CANDIDATE)
    tree.levels[tree.counters[0].depth].finished = verdict == PRUNED
    for v in range(len(fixed) if verdict in (FIXED, PRUNED) else 0):
        if fixed[v] != FREE and verdict == FIXED:
            put(graph, arcs, tree, flow, threshold, v, int64(fixed[v]))
        fixed[v] = FREE
    return verdict


@subroutine
def _fix_dually(tree: Tree, relaxation: Relaxation) -> int:
    (onward, backward), fixed, net = relaxation.reach, relaxation.fixed, relaxation.net
    tree.counters[0].work += len(fixed) + len(onward.to)
    for where in range(IN, OUT + 1):
        arcs = onward if where == IN else backward
        if fix_unreached(arcs, tree.place, where, fixed, net.height, net.queue):
            return FIXED
    return OPEN


@subroutine
def _check_connectivity(arcs: Arcs, tree: Tree, relaxation: Relaxation) -> int:
    """A closed inside is about to be checked, so it must be checked.

    Otherwise the check is only an aid, and waits until the search has worked as much as it costs.
    Once it has pruned, it is repeated all the way back to a level that is sound.
    """
    counters, progress, net = tree.counters[0], relaxation.progress[0], relaxation.net
    level = tree.levels[counters.depth]
    size = len(tree.place) + len(arcs.to)
    closed = level.settled == level.frontier and level.inside > 0
    verdict = OPEN
    if closed or not progress.sound or counters.work > progress.checked_work + size:
        for where in range(IN, OUT + 1):
            if verdict == OPEN:
                verdict = connect(
                    relaxation.links, tree.place, where, relaxation.fixed, net.height, net.queue
                )
        counters.work += size
        progress.checked_work, progress.sound = counters.work, verdict == OPEN
    return verdict


@subroutine
def _follow_connectivity(arcs: Arcs, tree: Tree, relaxation: Relaxation, listing: bool) -> int:
    """The bound has one best side. Branch on a stray component of it, or else propose it."""
    state, mixture, net = relaxation.dual.state[0], relaxation.dual.master.mixture, relaxation.net
    best = 0
    for j in range(state.sides):
        if mixture[j] > mixture[best]:
            best = j
    tree.counters[0].work += len(tree.place) + len(arcs.to)
    side, advice, links = relaxation.dual.pool[best], relaxation.progress[0], relaxation.links
    if branch_on_strays(
        links, tree.place, side, relaxation.strength, net.height, net.queue, advice
    ):
        return OPEN
    state.candidate = best
    usage, seems_allowed = relaxation.dual.master.usage[best], not listing
    for criterion in range(len(usage)):
        seems_allowed &= usage[criterion] <= 0
    return CANDIDATE if seems_allowed else OPEN


@subroutine
def _choose_branch(place: Places, relaxation: Relaxation) -> None:
    """Choose the strongest of the nodes on which the mixture's sides disagree."""
    progress, strength = relaxation.progress[0], relaxation.strength
    pool, mixture = relaxation.dual.pool, relaxation.dual.master.mixture
    sides = relaxation.dual.state[0].sides
    best = 0.0
    for v in range(len(place)):
        if place[v] == FREE and strength[v] > best:
            inside = 0.0
            for j in range(sides):
                inside += mixture[j] * pool[j, v]
            if _UNDECIDED < inside < 1 - _UNDECIDED:
                best = strength[v]
                progress.has_branch, progress.node = True, v
                progress.where = IN if inside > 0.5 else OUT
