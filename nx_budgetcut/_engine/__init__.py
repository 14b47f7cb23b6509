"""The exact method: reductions, bounds and the search. docs/how-it-works.md defines its terms."""
