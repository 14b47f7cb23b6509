"""Contracting what no cut within the limits separates."""
