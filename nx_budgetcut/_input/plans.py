"""Reading `start` and `together`."""

from collections.abc import Hashable, Iterable, Mapping
from itertools import pairwise
from numbers import Real
from typing import Any

import numpy as np

from .._core.arrays import Ints
from .._core.union_find import components
from .foreign import unboxed
from .messages import brief
from .numbers import is_missing
from .structure import Structure
from .terminals import read_nodes

Start = Mapping[Any, Any] | Iterable[Any] | None
Together = Iterable[Iterable[Hashable]] | None


def read_start(structure: Structure, start: Any, parts: int) -> Ints:
    """Each node's part, or -1 where it is left out."""
    is_result = type(start).__module__ == "nx_budgetcut" and hasattr(start, "partition")
    members = _by_number(start, parts) if hasattr(start, "items") else None
    members = members or _listed("start", start.partition if is_result else start)
    if len(members) > parts:
        raise ValueError(
            f"start lists {len(members)} parts, and there are {parts}. If it holds a part number "
            "for each node, pass dict(zip(G, numbers))"
        )
    part = np.full(len(structure.nodes), -1, np.int32)
    for number, nodes in enumerate(members):
        at = read_nodes(structure, "start's node", nodes)
        for node in [node for node in at if part[node] >= 0][:1]:
            name = structure.name("node", node)
            raise ValueError(f"{name} is in both start[{part[node]}] and start[{number}]")
        part[at] = number
    if part.max() < 0:
        raise ValueError("start puts no node in any part")
    return part


def _by_number(start: Mapping[Hashable, Any], parts: int) -> list[list[Hashable]]:
    members: list[list[Hashable]] = [[] for _ in range(parts)]
    for node, number in start.items():
        if is_missing(number):
            continue
        if not (isinstance(number, Real | np.bool_) and number in range(parts)):
            raise ValueError(
                f"start puts node {brief(node)} in part {brief(number)}, and the {parts} parts are "
                f"numbered 0 to {parts - 1}; pandas.factorize numbers other labels"
            )
        members[int(float(number))].append(node)
    return members


def _listed(argument: str, given: Any) -> list[Any]:
    if isinstance(given, str | bytes | Mapping) or not isinstance(given, Iterable):
        raise TypeError(f"{argument} must be a list of lists of nodes, not {brief(given)}")
    return list(unboxed(given))


def read_together(structure: Structure, together: Together) -> Ints:
    """By node: a label that it shares with those that it must lie with. Lists may overlap."""
    pairs: list[tuple[int, int]] = []
    for number, nodes in enumerate([] if together is None else _listed("together", together)):
        at = read_nodes(structure, f"together[{number}]", nodes)
        if len(at) == 1 and structure.nodes[at[0]] == nodes:
            raise TypeError(
                f"together[{number}] is the one node {brief(nodes)}; pass a list of lists, such as "
                "[[a, b], [c, d]]"
            )
        pairs += pairwise(at)
    tail, head = np.array(pairs, np.int32).reshape(-1, 2).T.copy()
    return components(len(structure.nodes), tail, head, np.ones(len(tail), bool))[1]
