"""Graphs as arrays, their data structures and flows, the clock, and compiling."""
