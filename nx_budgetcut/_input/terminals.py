"""Reading `source`, `sink` and `groups`."""

from collections.abc import Hashable, Iterable, Mapping
from contextlib import suppress
from typing import Any

import networkx as nx
import numpy as np

from .._core.arrays import IN, OUT, Ints, Places
from .._core.notices import warn
from .messages import brief
from .structure import Structure

Terminals = Hashable | Iterable[Hashable] | None

MOST_GROUPS = 64


def read_places(structure: Structure, source: Terminals, sink: Terminals) -> Places:
    place = np.zeros(len(structure.nodes), np.int8)
    for argument, given, where in (("source", source, IN), ("sink", sink, OUT)):
        if given is None:
            continue
        nodes = read_nodes(structure, argument, given)
        if not nodes:
            warn(f"{argument} is empty, so it constrains nothing", UserWarning)
        for node in nodes:
            if place[node] == IN + OUT - where:
                raise ValueError(f"{structure.name('node', node)} is in both source and sink")
        place[nodes] = where
    return place


def read_groups(structure: Structure, groups: Iterable[Any]) -> Ints:
    """Each node's group, or -1."""
    if isinstance(groups, str | bytes | set | frozenset | Mapping) or not isinstance(
        groups, Iterable
    ):
        raise TypeError(f"groups must be a list of groups of nodes, not {brief(groups)}")
    groups, owner = list(groups), np.full(len(structure.nodes), -1, np.int32)
    if not 2 <= len(groups) <= MOST_GROUPS:
        raise ValueError(f"there must be 2 to {MOST_GROUPS} groups, not {len(groups)}")
    for number, group in enumerate(groups):
        if not (nodes := read_nodes(structure, f"groups[{number}]", group)):
            raise ValueError(f"groups[{number}] is empty, and each part needs a node to start from")
        for node in [node for node in nodes if owner[node] >= 0][:1]:
            name = structure.name("node", node)
            raise ValueError(f"{name} is in both groups[{owner[node]}] and groups[{number}]")
        owner[nodes] = number
    return owner


def read_nodes(structure: Structure, argument: str, given: Any) -> list[int]:
    """The positions of one node, or of an iterable of them."""
    if isinstance(given, np.ndarray) and given.ndim == 0:
        given = given.item()
    is_iterable = isinstance(given, Iterable) and not isinstance(given, str | bytes)
    several = is_iterable and _position(structure, given) is None
    nodes = list(given) if several else [given]
    if several and _is_mask(
        structure, list(given.values()) if isinstance(given, Mapping) else nodes
    ):
        raise TypeError(
            f"{argument} is a boolean mask, and must hold the nodes themselves; pass "
            "table.index[mask], or [v for v, chosen in zip(G, mask) if chosen]"
        )
    found = []
    for node in nodes:
        if (at := _position(structure, node)) is None:
            whole = f" (nor is {brief(given)})" if several and isinstance(given, tuple) else ""
            raise nx.NodeNotFound(
                f"{argument} {brief(node)} is not in the graph{whole}{_lookalike(structure, node)}"
            )
        found.append(at)
    return found


def _position(structure: Structure, node: Any) -> int | None:
    with suppress(TypeError):  # unhashable, so no node
        return structure.index.get(node)
    return None


def _is_mask(structure: Structure, values: list[Any]) -> bool:
    """Whether these are all truth values, in a graph whose own labels are not."""
    if not (values and all(isinstance(value, bool | np.bool_) for value in values)):
        return False
    own = [at for truth in (False, True) if (at := _position(structure, truth)) is not None]
    return not any(isinstance(structure.nodes[at], bool | np.bool_) for at in own)


def _lookalike(structure: Structure, node: Any) -> str:
    """The end of a message about a label that differs from a node's only in type or spaces."""
    text = _spelling(node)
    for label in structure.nodes:
        if _spelling(label) == text:
            return (
                f"; did you mean {brief(label)}? Pass the label as the graph has it, "
                f"as {type(label).__name__}"
            )
    return ""


def _spelling(label: Any) -> str:
    text = brief(label) if type(label) is int else str(label)  # str() refuses huge integers
    return text.strip().removesuffix(".0")
