"""Reading SciPy matrices into the same structure as a NetworkX graph."""

from collections.abc import Hashable, Iterable, Mapping
from typing import Any

import networkx as nx
import numpy as np
from scipy import sparse

from .messages import brief
from .numbers import Column, read_column
from .structure import Criterion, Structure, check_size


def read_matrices(
    matrices: Mapping[Hashable, Any], labels: Iterable[Hashable] | None
) -> tuple[Structure, dict[Criterion, Column]]:
    """The union of the matrices' stored entries, and a column for each matrix."""
    if not matrices:
        raise ValueError("matrices must hold at least one matrix")
    entries = {name: _upper_entries(name, matrix) for name, matrix in matrices.items()}
    sizes = {size for size, _, _ in entries.values()}
    if len(sizes) > 1:
        raise nx.NetworkXError(f"the matrices differ in size: {sorted(sizes)}")
    n = sizes.pop()
    pairs = np.unique(np.concatenate([codes for _, codes, _ in entries.values()]))
    check_size(n, len(pairs))
    nodes = list(range(n) if labels is None else labels)
    index = dict(zip(nodes, range(len(nodes)), strict=True))
    if not len(nodes) == len(index) == n:
        raise ValueError(f"nodes must hold {n} distinct labels, one for each row")
    tail, head = np.divmod(pairs, n)
    structure = Structure.build(index, tail.astype(np.int32), head.astype(np.int32), None)

    columns: dict[Criterion, Column] = {}
    for (name, (_, codes, values)), label in zip(entries.items(), map(brief, entries), strict=True):
        raw = np.zeros(len(pairs), values.dtype)
        raw[np.searchsorted(pairs, codes)] = values
        columns[name] = read_column(
            raw,
            lambda i, label=label: f"matrix {label} at {structure.edge_name(i)}",  # type: ignore[misc]
        )
    return structure, columns


def _upper_entries(name: Hashable, matrix: Any) -> tuple[int, np.ndarray, np.ndarray]:
    """A matrix's size, and its edges as codes ``u * n + v`` with their values."""
    entries = sparse.coo_array(matrix)
    if entries.ndim != 2 or entries.shape[0] != entries.shape[1]:
        raise nx.NetworkXError(f"matrix {brief(name)} has shape {entries.shape}; it must be square")
    n = entries.shape[0]
    check_size(n, 0)
    row, col, values = entries.row.astype(np.int64), entries.col.astype(np.int64), entries.data
    keep = row != col
    if getattr(matrix, "format", None) == "bsr":  # its blocks are padded with zeros
        keep &= values != 0
    row, col, values = row[keep], col[keep], values[keep]
    read_column(values, lambda i: f"matrix {brief(name)} at edge ({row[i]}, {col[i]})")

    codes, slot = np.unique(np.minimum(row, col) * n + np.maximum(row, col), return_inverse=True)
    # Repeated entries add up, in a type that cannot wrap around.
    wide: Any = np.float64
    if values.dtype.kind in "biu":
        wide = np.int64 if values.sum(dtype=np.float64) < 2.0**62 else object
    halves = np.zeros((2, len(codes)), wide)
    lower = row > col
    np.add.at(halves, (lower.astype(np.intp), slot), values.astype(wide))
    above, below = halves
    if not (lower.any() and (~lower).any()):
        return n, codes, above + below
    for at in np.flatnonzero(above != below)[:1]:
        u, v = divmod(int(codes[at]), n)
        raise nx.NetworkXError(
            f"matrix {brief(name)} is neither symmetric nor triangular: it holds {above[at]} at "
            f"({u}, {v}) and {below[at]} at ({v}, {u}); pass A + A.T or A.maximum(A.T)"
        )
    return n, codes, above
