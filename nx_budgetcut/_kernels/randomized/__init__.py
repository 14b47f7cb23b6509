"""Kernels for random contraction."""
