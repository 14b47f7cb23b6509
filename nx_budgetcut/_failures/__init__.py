"""The worst failures of edges, nodes and risks, on arrays."""
