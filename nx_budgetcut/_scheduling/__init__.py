"""What runs next, and where. It knows tasks, work and workers, and no graphs."""
