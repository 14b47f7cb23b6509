"""Processes that compile kernels into the store, since Numba uses only one core."""

import os
import sys
from collections.abc import Iterator, Sequence
from contextlib import contextmanager, suppress
from subprocess import DEVNULL, Popen

from . import store


def usable_cores() -> int:
    """Helpers need a Python to start, and a folder through which to hand their work back."""
    import joblib

    can_help = store.folders()[1] and sys.executable and not getattr(sys, "frozen", False)
    return int(joblib.cpu_count()) if can_help else 1


@contextmanager
def helper(variants: Sequence[str], is_awaited: bool) -> Iterator[None]:
    """A process that compiles these in turn. It ends with the block, and its failure is ignored."""
    script = f"from {__package__}.ahead import compile_named; compile_named({list(variants)!r})"
    environment = os.environ | {"PYTHONPATH": os.pathsep.join(map(str, sys.path))}
    process = None
    try:
        with suppress(OSError):
            command = [sys.executable, "-P", "-c", script]
            process = Popen(command, env=environment, stdin=DEVNULL, stderr=DEVNULL)
        yield
        if process and is_awaited:
            process.wait()
    finally:
        if process:
            process.kill()
            process.wait()
