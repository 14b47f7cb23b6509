"""What a picture says of a result: its scene, colours, title and legend."""

from collections.abc import Hashable, Iterable, Sequence
from itertools import chain
from typing import Any, NamedTuple

import networkx as nx
import numpy as np

from .._core.arrays import Ints, Longs
from .._input.messages import brief
from .._input.snapshot import CutGraph
from .._input.structure import Edge, Structure
from .._results.cut import Cut
from .._results.failure import Failure
from .._results.multiway import MultiwayCut
from .._results.node_cut import NodeCut
from .._results.table import figure, label
from .._separators.node_splitting import REMOVED
from .canvas import CROSS, RED, part_styles
from .scene import Scene

_LOST, _SPARED, _FAILED = range(3)
_MOST_NAMED_RISKS = 3
_MOST_TOTALS, _TOTAL_DIGITS = 2, 4  # in a part's entry of the legend
_ROLES = "sources", "sinks"
_GONE_COLOUR = "#f2b8b8"  # of a removed node's edges: pale, so that the node stands out


class Subject(NamedTuple):
    scene: Scene
    styles: list[tuple[Any, str]]  # for each part: a colour, or None for that of text; a marker
    cut_colour: Any  # None for the colour of text
    title: str
    legend: list[str]  # for each part, the cut, and each role that some node has


def of_cut(
    structure: Structure, cut: Cut | MultiwayCut | NodeCut, colors: Sequence[Any] | None
) -> Subject:
    nodes, styles = structure.nodes, _styles(len(cut.partition), colors)
    parts = cut._details.partition  # a node cut's third is its removed nodes
    number = {node: at for at, part in enumerate(parts) for node in part}
    if len(nodes) != len(number) or not all(node in number for node in nodes):
        raise nx.NetworkXError("the cut is not a cut of this graph: their nodes differ")
    part = np.array([number[node] for node in nodes], np.int32)
    edges = np.column_stack((structure.tail, structure.head)).astype(np.int64)
    rise = part[structure.head] - part[structure.tail]
    has_arrows = structure.directed and cut._details.question.keeps_direction
    kept = edges[rise <= 0 if has_arrows else rise == 0]
    noun, terminals = "arc" if has_arrows else "edge", cut._details.question.terminals
    legend = [f"{name}: {_contents(cut, at)}" for at, name in enumerate(cut._part_names())]
    if isinstance(cut, MultiwayCut):
        role, given = _roles(structure, ["groups"], [tuple(chain(*terminals))])
    else:
        role, given = _roles(structure, _ROLES, terminals)
    if isinstance(cut, NodeCut):
        is_gone = (part[edges] == REMOVED).any(axis=1)
        scene = Scene(nodes, part, edges[~is_gone], edges[is_gone], role, has_arrows)
        legend[REMOVED] = f"removed: {_counted(len(cut.nodes), 'node')}"
        legend += [f"with them: {_counted(len(scene.cut), noun)}", *given]
        title = f"Node cut of value {figure(cut.value)}"
        return Subject(scene, [*styles, (None, CROSS)], _GONE_COLOUR, title, legend)
    return Subject(
        Scene(nodes, part, kept, _ends(structure, cut.edges), role, has_arrows),
        styles,
        None if isinstance(cut, MultiwayCut) else RED,
        f"Cut of value {figure(cut.value)}",
        [*legend, f"cut: {_counted(len(cut.edges), noun)}", *given],
    )


def _contents(cut: Cut | MultiwayCut | NodeCut, part: int) -> str:
    """A part's totals in the call's node criteria, the balanced ones first, or else its size."""
    details = cut._details
    balanced = [bound.criterion for bound in details.question.bounds if bound.is_balance]
    count, texts = _counted(details.sizes[part], "node"), []
    for criterion in dict.fromkeys([*balanced, *details.node_weights]):
        totals = details.node_weights[criterion]  # a `Cut` has only that of S
        for total in (totals if isinstance(totals, tuple) else (totals,))[part : part + 1]:
            named = f"{label(criterion, 'node')} {figure(total, _TOTAL_DIGITS)}"
            texts.append(count if criterion is None else named)
    shown = texts[:_MOST_TOTALS]
    return ", ".join(
        shown if shown and isinstance(cut, MultiwayCut) else dict.fromkeys([count, *shown])
    )


def _roles(
    structure: Structure, names: Sequence[str], terminals: Sequence[Sequence[Hashable]]
) -> tuple[Ints, list[str]]:
    """Each node's role, and the legend's entry for each role that some node has."""
    role, legend = np.full(len(structure.nodes), -1, np.int32), []
    for number, (name, nodes) in enumerate(zip(names, terminals, strict=False)):
        if present := [node for node in nodes if node in structure.index]:
            role[_positions(structure, present)] = number
            legend.append(f"{name}: {_counted(len(present), 'node')}")
    return role, legend


def of_failure(
    G: nx.Graph | CutGraph, structure: Structure, failure: Failure, colors: Sequence[Any] | None
) -> Subject:
    if not failure.lost <= structure.index.keys():
        raise nx.NetworkXError("the failure is not one of this graph: their nodes differ")
    styles, failed, out = _styles(2, colors), failure._taken[1], failure.edges_in(G)
    part = np.full(len(structure.nodes), _SPARED, np.int32)
    part[_positions(structure, failure.lost)] = _LOST
    part[_positions(structure, failed)] = _FAILED
    legend = [
        f"lost: {_counted(len(failure.lost), 'node')}",
        f"others: {_counted(len(part) - len(failure.lost), 'node')}",
    ]
    if failed:
        styles.append((None, CROSS))
        legend.append(f"failed: {_counted(len(failed), 'node')}")
    title = f"Failure with a loss of {figure(failure.value)}"
    if 0 < len(failure.risks) <= _MOST_NAMED_RISKS:
        title += f"\nrisks: {', '.join(map(brief, failure.risks))}"
    ends = _ends(structure, [edge for edge in out if edge[0] != edge[1]])
    role, given = _roles(structure, _ROLES, failure._causes.terminals)
    edges = np.column_stack((structure.tail, structure.head)).astype(np.int64)
    legend += [f"out of service: {_counted(len(out), 'edge')}", *given]
    return Subject(Scene(structure.nodes, part, edges, ends, role), styles, RED, title, legend)


def _styles(count: int, colors: Sequence[Any] | None) -> list[tuple[Any, str]]:
    styles = part_styles(count)
    if colors is None:
        return styles
    if isinstance(colors, str) or len(colors) < count:
        raise ValueError(f"colors must list {count} colours, not {brief(colors)}")
    return [(colour, marker) for colour, (_, marker) in zip(colors, styles, strict=False)]


def _positions(structure: Structure, nodes: Iterable[Hashable]) -> Ints:
    return np.fromiter(map(structure.index.__getitem__, nodes), np.int32)


def _ends(structure: Structure, edges: Iterable[Edge]) -> Longs:
    return _positions(structure, (v for edge in edges for v in edge[:2])).astype(int).reshape(-1, 2)


def _counted(count: int, noun: str) -> str:
    return f"{count:,} {noun}{'s' * (count != 1)}"
