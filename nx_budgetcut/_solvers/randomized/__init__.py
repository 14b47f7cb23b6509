"""Random contraction: the printed algorithms, and the solver with a proved bound."""
