"""The state of the branching search. It lives in arrays, so a kernel can stop and resume."""

from typing import Any, NamedTuple

import numpy as np

from .arrays import Floats, Ints, Longs, Mask, Places

Record = Any  # one element of a structured array

LEVEL = np.dtype(
    [
        (name, np.int64)
        for name in (
            "flow",  # a lower bound on the capacity of every cut below this level
            "placed",  # the length of `Tree.placed`
            "inside",  # the length of `Tree.inside`
            "frontier",  # the length of `Tree.frontier`
            "settled",  # frontier arcs before this one end at placed nodes
            "pulled",  # frontier arcs before this one are known to be cheap enough to cut
            "trail",  # where this level's entries start in the trail
            "cursor",  # nodes before this one in `Tree.order` are placed
            "maximal",  # equals `run.round` while the flow is maximal and `reached` is its side
            "fresh",  # the inside has changed since it was last judged as a side
            "node",  # the node branched on
            "other",  # and its place in the second branch
        )
    ]
)
"""What a branch changes, and backtracking restores."""

RUN = np.dtype(
    [
        (name, np.int64)
        for name in (
            "depth",
            "failed",  # the current level is finished
            "threshold",
            "work",  # arcs visited, roughly
            "pause",  # return once the work passes this
            "stop",  # the cursor at which the sweep ends
            "round",  # counts the searches for paths
            "fineness",  # they pass over arcs 2 to this power narrower than the widest
            "reached",  # the length of `Flow.queue`
            "trail",  # the length of the trail
            "extra",  # how many reached nodes belong to the side just found
            "flipped",  # S is the complement of the side just found
            "cheapest",  # the least capacity of a side recorded in `Output.cheap`
            "recorded",
            "sides",  # the number of sides in the batch
            "most_sides",
            "links",  # the number of links in the batch
            "linked",  # how many nodes of `Tree.inside` have their link
            "patience",  # a probe gives up on its root when the work passes this
            "root_work",  # the work at which the current root was taken
            "preset",  # the number of nodes whose place is given
            "advised",  # the guide has seen the current placement
            "advice",  # the node that it would branch on, or -1
            "advice_place",
            "exhaustive",  # list every allowed side, not only those that no other dominates
            "flip",  # S may be the outside, as the sweep's first node is only a reference
            "skip_mirrors",  # leave out a side whose complement is allowed too
            "connected",
            "guided",
            "probing",
        )
    ]
)
"""Counters and settings that outlast backtracking."""


class Rules(NamedTuple):
    limit: Floats
    need: Floats
    spare: Floats  # by row: the total node weight, raised a little against rounding
    floor: Floats  # the least cost in row 0 of an allowed side, and of any side


class Tree(NamedTuple):
    run: Any  # one RUN
    levels: Any  # a LEVEL for each depth
    totals: Floats  # by depth and row: the cost of the edges between placed nodes, and the
    # inside's weights; then, one for each node row, the outside's weights
    place: Places
    placed: Ints
    inside: Ints
    frontier: Ints  # the arcs that left the inside for a free node, oldest first


class Flow(NamedTuple):
    residual: Longs
    reached: Mask
    queue: Ints  # by visit: the node, the arc to it, its parent's visit, and its first ancestor's
    saved_at: Longs  # by arc: its latest entry in the trail
    trail: Longs  # entries of an arc, its residual and its `saved_at` before this level


class Output(NamedTuple):
    side: Floats  # the totals of the side being judged
    cheap: Floats  # the totals of the latest sides that broke the record for capacity
    link: Ints  # listed sides share their prefixes: each link is a node and the link before it
    link_of: Ints  # by position in `Tree.inside`
    last_link: Ints  # by listed side, with whether it is flipped
    value: Floats  # by listed side: its total in row 0


class Sweep(NamedTuple):
    order: Ints  # the nodes whose place is given, then the roots
    given: Places
    skip: Mask  # by position in `order`: this root needs no search
    doubtful: Mask  # by position in `order`: a probe gave up on it


NODE, ARC, PARENT, ORIGIN = range(4)
