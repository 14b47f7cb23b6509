"""When kernels are compiled, how, and where they are stored. `jit` is the way in."""
