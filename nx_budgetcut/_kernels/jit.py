"""How kernels are compiled, and how long that has taken.

Kernels allocate nothing: Python hands them every array. They can then run without Numba's
reference counting, which makes them quicker both to compile and to call from one another.
"""

import gc
import threading
import time
from collections.abc import Callable
from typing import Any, TypeVar, cast

import numba
from numba.core import event

F = TypeVar("F", bound=Callable[..., Any])


class _Compiling(event.Listener):
    """The time this process has spent compiling or loading kernels, on any thread."""

    def __init__(self) -> None:
        self.on_first_compile: Callable[[], None] | None = None
        self._lock = threading.Lock()
        self._active = 0
        self._since = 0.0
        self._seconds = 0.0
        self._announced = self._collecting = False

    def seconds(self) -> float:
        with self._lock:
            return self._seconds + (time.perf_counter() - self._since if self._active else 0.0)

    def timed(self, compile_: Callable[[Any], Any]) -> Callable[[Any], Any]:
        def compile_on_the_clock(signature: Any) -> Any:
            with self._lock:
                if not self._active:
                    self._since = time.perf_counter()
                    event.register("numba:compile", self)
                    # Compiling sets off many collections, and each walks the user's graphs.
                    self._collecting = gc.isenabled()
                    gc.disable()
                self._active += 1
            try:
                return compile_(signature)
            finally:
                with self._lock:
                    self._active -= 1
                    if not self._active:
                        self._seconds += time.perf_counter() - self._since
                        event.unregister("numba:compile", self)
                        if self._collecting:
                            gc.enable()

        return compile_on_the_clock

    def on_start(self, _: event.Event) -> None:
        """Numba calls this only when its cache has missed."""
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
    "no_rewrites": True,
}


def kernel(function: F) -> F:
    """Compile on first use a function that Python calls. It releases the GIL."""
    dispatcher: Any
    try:
        dispatcher = numba.njit(cache=True, nogil=True, **_OPTIONS)(function)
    except RuntimeError:  # no cache folder is writable
        dispatcher = numba.njit(nogil=True, **_OPTIONS)(function)
    if dispatcher is not function:  # it is under NUMBA_DISABLE_JIT
        dispatcher.compile = compiling.timed(dispatcher.compile)
    return cast(F, dispatcher)


def step(function: F) -> F:
    """Compile a function that only kernels call. It is cached as a part of them."""
    return cast(F, numba.njit(**_OPTIONS | {"no_cpython_wrapper": True})(function))
