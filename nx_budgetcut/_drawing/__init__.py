"""Pictures of cuts and fronts. Matplotlib is imported only when one is drawn."""
