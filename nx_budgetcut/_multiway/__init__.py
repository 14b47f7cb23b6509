"""Splits into several parts, by annealing, by branch and cut, and by prices."""
