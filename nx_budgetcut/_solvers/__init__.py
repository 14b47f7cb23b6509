"""Search strategies: arrays in, sides out. Nothing here knows labels or NetworkX."""
