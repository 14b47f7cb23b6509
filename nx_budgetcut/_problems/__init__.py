"""The questions that the engine answers, on arrays. Nothing here knows labels or NetworkX."""
