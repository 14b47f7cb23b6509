"""Splits into several parts, one around each group, by branch and cut."""
