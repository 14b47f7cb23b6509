"""DataFrames as adjacency matrices. Their labels name the nodes, and match them to one another."""

from collections.abc import Hashable, Mapping, Sequence
from typing import Any

import networkx as nx
import numpy as np

from .messages import brief
from .tables import is_frame

Labels = Sequence[Hashable]


def without_frames(
    matrices: Mapping[Hashable, Any], nodes: Labels | None
) -> tuple[dict[Hashable, Any], Labels | None]:
    """The matrices with each frame as an array in the order of the nodes, and those nodes.

    `nodes` that are the first frame's labels put it in their order. Others rename its rows.
    """
    frames = {name: _labelled(name, x) for name, x in matrices.items() if is_frame(x)}
    if not frames:
        return dict(matrices), nodes
    first = next(iter(frames.values()))[0]
    order = nodes if nodes is not None and set(nodes) == set(first) else first
    arrays = {}
    for name, (labels, values) in frames.items():
        if set(labels) == set(order):
            positions = _positions(labels, order)
        elif nodes is not None and set(labels) == set(nodes):
            positions = _positions(labels, nodes)
        else:
            raise _mismatch(f"matrix {brief(name)} and the first frame", labels, order)
        arrays[name] = values[np.ix_(positions, positions)]
    return {**matrices, **arrays}, first if nodes is None else nodes


def _labelled(name: Hashable, frame: Any) -> tuple[Labels, np.ndarray]:
    """A frame's labels, and its values with the columns in the order of the rows."""
    rows, columns, values = frame.index.tolist(), frame.columns.tolist(), frame.to_numpy()
    if len(rows) != len(columns):
        raise nx.NetworkXError(f"matrix {brief(name)} has shape {frame.shape}; it must be square")
    if len(set(rows)) < len(rows) or len(set(columns)) < len(columns):
        raise nx.NetworkXError(f"matrix {brief(name)} has two rows or columns with one label")
    for spelled in (rows, list(map(str, rows))):  # a CSV file's header is read as text
        if set(spelled) == set(columns):
            return rows, values[:, _positions(columns, spelled)]
    counting = list(range(len(rows)))
    if rows == counting:  # pandas' default, which names nothing
        return columns, values
    if columns == counting or set(rows).isdisjoint(columns):
        return rows, values
    raise _mismatch(f"the rows and columns of matrix {brief(name)}", rows, columns)


def _positions(labels: Labels, wanted: Labels) -> list[int]:
    position = {label: at for at, label in enumerate(labels)}
    return [position[label] for label in wanted]


def _mismatch(what: str, one: Labels, other: Labels) -> nx.NetworkXError:
    shared = set(one) & set(other)
    label = next(label for label in (*one, *other) if label not in shared)
    return nx.NetworkXError(f"{what} must have the same labels, but only one has {brief(label)}")
