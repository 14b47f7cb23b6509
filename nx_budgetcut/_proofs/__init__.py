"""Tasks that raise the lower bound: searches under rising targets, and their decomposition."""
