"""Matching the rows of `edge_data` and `node_data` to a graph, by label.

pandas is never imported.
"""

from collections import Counter
from collections.abc import Hashable, Iterator, Mapping
from functools import cached_property
from typing import Any

import networkx as nx
import numpy as np

from .._core.arrays import Longs
from .._core.notices import warn
from .foreign import not_a_table
from .messages import brief
from .numbers import NO_ROW
from .structure import Kind, Structure

Data = Mapping[Any, Any] | Any | None
"""A DataFrame, or a dict of name to Series or dict."""

_SPARE, _SHARED = -1, -2  # a label that names nothing, and a key that names several edges


def _is_like_pandas(value: Any, dimensions: int) -> bool:
    """Only the type is asked, since pandas also shows labels as attributes."""
    return hasattr(type(value), "iloc") and value.ndim == dimensions


def is_frame(table: Any) -> bool:
    return _is_like_pandas(table, 2)


def is_labelled(column: Any) -> bool:
    return _is_like_pandas(column, 1) or isinstance(column, Mapping)


def named_columns(argument: str, given: Data) -> dict[Hashable, Any]:
    if given is None:
        return {}
    if not (is_frame(given) or isinstance(given, Mapping)):
        expected = f"{argument} must be a pandas DataFrame or a dict such as {{'name': series}}"
        raise not_a_table(expected, given)
    columns = dict(given.items())
    if is_frame(given) and len(columns) < len(given.keys()):
        raise ValueError(f"{argument} has two columns of one name")
    if None in columns:
        raise ValueError(f"None always means a count, so it cannot name a column of {argument}")
    return columns


class Table(Mapping[Hashable, list[Any]]):
    """Each column's values in the graph's order, matched when they are first read."""

    def __init__(self, structure: Structure, kind: Kind, argument: str, given: Data) -> None:
        self._structure, self._kind, self._argument = structure, kind, argument
        self._columns = named_columns(argument, given)
        self._matched: tuple[Any, Longs] | None = None  # a DataFrame's columns share their index
        for name, column in self._columns.items():
            if not is_labelled(column):
                expected = (
                    "rows are matched by label and never by position, so "
                    f"{argument}[{brief(name)}] must be a pandas Series or a dict"
                )
                raise not_a_table(expected, column)

    def __iter__(self) -> Iterator[Hashable]:
        return iter(self._columns)

    def __len__(self) -> int:
        return len(self._columns)

    def __contains__(self, name: object) -> bool:
        return name in self._columns

    def __getitem__(self, name: Hashable) -> list[Any]:
        column = self._columns[name]
        if isinstance(column, Mapping):
            rows, values = self._rows(name, list(column)), list(column.values())
        else:
            if self._matched is None or self._matched[0] is not column.index:
                self._matched = column.index, self._rows(name, column.index.tolist())
            rows, values = self._matched[1], column.tolist()
        values.append(NO_ROW)  # at index _SPARE
        return list(map(values.__getitem__, rows.tolist()))

    def _rows(self, name: Hashable, labels: list[Hashable]) -> Longs:
        """For each edge or node, the number of its row."""
        structure, kind = self._structure, self._kind
        owner = np.array([self._owners.get(label, _SPARE) for label in labels], np.int64)
        where = f"{self._argument}[{brief(name)}]"
        for row in np.flatnonzero(owner == _SHARED)[:1]:
            raise nx.NetworkXError(
                f"{where} has a row labelled {brief(labels[row])}, but several edges share that "
                "key; label their rows (u, v, key). Rows are never matched by position"
            )
        matched = np.flatnonzero(owner != _SPARE)
        rows = np.full(structure.count(kind), _SPARE)
        rows[owner[matched]] = matched
        for row in matched[rows[owner[matched]] != matched][:1]:
            raise nx.NetworkXError(
                f"{where} has two rows for {structure.name(kind, owner[row])}: "
                f"{brief(labels[row])} and {brief(labels[rows[owner[row]]])}; "
                "combine them, as series.groupby(level=...).sum() does"
            )
        if labels and len(rows) and not len(matched):
            warn(
                f"no row of {where} matches any {kind}: its labels are like {brief(labels[0])}, "
                f"and the graph's like {brief(structure.label(kind, 0))}",
                UserWarning,
            )
        return rows

    @cached_property
    def _owners(self) -> Mapping[Hashable, int]:
        """The edge or node that each possible label names."""
        structure = self._structure
        if self._kind == "node":
            return structure.index
        tail, head, edges = structure.tail, structure.head, range(len(structure.tail))
        owners: dict[Hashable, int] = {}
        if structure.keys is not None:
            owners.update(zip(structure.keys, edges, strict=True))
            if len(owners) < len(edges):
                owners.update((key, _SHARED) for key, n in Counter(structure.keys).items() if n > 1)
        if not structure.directed:
            owners.update(zip(structure.labels(head, tail), edges, strict=True))
        owners.update(zip(structure.labels(tail, head), edges, strict=True))
        return owners
