"""Lower bounds on the sides that respect a placement, and the bounds that they start from."""
