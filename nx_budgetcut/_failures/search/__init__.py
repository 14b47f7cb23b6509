"""Enumeration of failures, by their lost components. It alone can branch on shared risks."""
