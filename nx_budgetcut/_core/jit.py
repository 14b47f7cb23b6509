"""How kernels are compiled, and how long that has taken.

Kernels allocate nothing: Python hands them every array. They can then run without Numba's
reference counting, which makes them quicker both to compile and to call from one another.
"""

import gc
import os
import threading
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import Any, NamedTuple, TypeVar, cast

import numba
import numpy as np
from numba.core import event

from .kernel_cache import cache_for
from .linking import AS_KERNEL, AS_STEP

F = TypeVar("F", bound=Callable[..., Any])


class _Stopwatch(NamedTuple):
    seconds: float
    running_since: float | None


class _Compiling(event.Listener):
    """The time this process has spent compiling or loading kernels, on any thread."""

    def __init__(self) -> None:
        self.on_first_compile: Callable[[], None] | None = None
        self._announced = False
        self._stopwatch = _Stopwatch(0.0, None)  # replaced whole, so that reading needs no lock
        self._lock = threading.RLock()
        if hasattr(os, "register_at_fork"):
            # A fork waits for the kernel in hand. Otherwise its child would inherit Numba's
            # locks from a thread that it does not have, and a collector that stays off.
            acquire, release = self._lock.acquire, self._lock.release
            os.register_at_fork(before=acquire, after_in_parent=release, after_in_child=release)

    def seconds(self) -> float:
        seconds, since = self._stopwatch
        return seconds if since is None else seconds + time.perf_counter() - since

    @contextmanager
    def timed(self) -> Iterator[None]:
        with self._lock:
            if self._stopwatch.running_since is not None:  # one kernel calls another
                yield
                return
            collecting = gc.isenabled()
            try:
                self._stopwatch = _Stopwatch(self.seconds(), time.perf_counter())
                gc.disable()  # compiling sets off many collections, which walk the user's graphs
                with event.install_listener("numba:compile", self):
                    yield
            finally:
                self._stopwatch = _Stopwatch(self.seconds(), None)
                if collecting:
                    gc.enable()

    def on_start(self, _: event.Event) -> None:
        """Numba calls this only when the cache has missed."""
        if self.on_first_compile and not self._announced:
            self._announced = True
            self.on_first_compile()

    def on_end(self, _: event.Event) -> None:
        pass


compiling = _Compiling()

_OPTIONS: dict[str, Any] = {
    "error_model": "numpy",
    "_nrt": False,
    "no_cfunc_wrapper": True,
}
# Rewrites take time, and serve only to drop the branches on an argument that is None.
_STEP_OPTIONS: dict[str, Any] = _OPTIONS | AS_STEP | {"no_rewrites": True}


def kernel(function: F) -> F:
    """Compile on first use a function that Python calls. It releases the GIL."""
    dispatcher = numba.njit(nogil=True, **_OPTIONS, **AS_KERNEL)(function)
    if dispatcher is function:  # under NUMBA_DISABLE_JIT; compiled code overflows in silence
        return np.errstate(all="ignore")(function)
    dispatcher._cache = cache_for(function)
    dispatcher.compile = compiling.timed()(dispatcher.compile)
    return cast(F, dispatcher)


def step(function: F) -> F:
    """Compile a function that only kernels call. It is cached as a part of them."""
    return cast(F, numba.njit(**_STEP_OPTIONS)(function))
