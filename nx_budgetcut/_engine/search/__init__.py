"""The branching search through the sides of one minor."""
