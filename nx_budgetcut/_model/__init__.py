"""The converted graph, the checked problem and the result."""
