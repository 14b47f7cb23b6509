"""Reading the nodes' coordinates."""

import json
from collections.abc import Hashable, Mapping
from contextlib import suppress
from typing import Any

import networkx as nx
import numpy as np

from .._core.arrays import Floats
from .._input.conversion import convert
from .._input.foreign import not_a_table
from .._input.messages import brief
from .._input.snapshot import CutGraph
from .._input.structure import Structure
from .._input.tables import is_frame, is_labelled

_UNREADABLE = (KeyError, TypeError, ValueError, IndexError)


class _NoPoint(ValueError):
    """Its arguments say what was given, and what is wrong with that."""


def given_positions(G: nx.Graph | CutGraph, structure: Structure, pos: Any) -> Floats | None:
    """From `pos`, or the nodes' own coordinates if all have them."""
    if pos is not None:
        by_node = _by_node(pos)
        return np.array([_position(structure, at, by_node) for at in range(len(structure.nodes))])
    if isinstance(G, CutGraph):
        with suppress(nx.NetworkXError):
            columns = convert(G, [], ["x", "y"], {})[2]
            return np.column_stack([column.values for column in columns.values()])
    else:
        with suppress(*_UNREADABLE):
            rows = map(G.nodes.__getitem__, structure.nodes)
            given = (row["pos"] if "pos" in row else (row.get("x"), row.get("y")) for row in rows)
            points = np.array(list(map(_point, given)))
            if np.isfinite(points).all():
                return points
    return None


def _by_node(pos: Any) -> Mapping[Hashable, Any]:
    if is_frame(pos):
        if "x" in pos.columns and "y" in pos.columns:
            return dict(zip(pos.index, zip(pos["x"], pos["y"], strict=True), strict=True))
        if not hasattr(type(pos), "geometry"):
            raise nx.NetworkXError(f"pos needs columns 'x' and 'y', not {brief(list(pos.columns))}")
        pos = pos.geometry
    if not is_labelled(pos):
        raise not_a_table("pos must be a dict, a pandas DataFrame, a Series or a GeoSeries", pos)
    return pos if isinstance(pos, Mapping) else dict(pos.items())


def _position(structure: Structure, at: int, pos: Mapping[Hashable, Any]) -> tuple[float, float]:
    if (node := structure.nodes[at]) not in pos:
        raise nx.NetworkXError(f"pos has no position for {structure.name('node', at)}")
    try:
        return _point(pos[node])
    except _NoPoint as error:
        given, fault = error.args
    except _UNREADABLE:
        given, fault = brief(pos[node]), "which is no position"
    raise nx.NetworkXError(f"pos has {given} for {structure.name('node', at)}, {fault}")


def _point(pos: Any) -> tuple[float, float]:
    if isinstance(pos, str) and pos.lstrip().startswith("{"):
        pos = json.loads(pos)
    elif isinstance(pos, str):  # as Graphviz and text formats save it
        pos = pos.strip('"()[]! ').replace(",", " ").split()
    if hasattr(pos, "representative_point"):  # one of Shapely's shapes
        pos = pos.representative_point().coords[0]
    elif hasattr(pos, "x"):
        pos = pos.x, pos.y
    elif isinstance(pos, Mapping) and "x" in pos:
        pos = pos["x"], pos["y"]
    elif isinstance(pos, Mapping) and "type" in pos:
        pos = _geojson_coordinates(pos)
    return float(pos[0]), float(pos[1])


def _geojson_coordinates(geometry: Mapping[str, Any]) -> Floats:
    if geometry["type"] != "Point":
        raise _NoPoint(f"GeoJSON of type {brief(geometry['type'])}", "and needs a 'Point'")
    coordinates = np.array(geometry["coordinates"][:2], float)
    if not np.isfinite(coordinates).all():
        raise _NoPoint("a GeoJSON Point", "whose coordinates are missing")
    return coordinates
