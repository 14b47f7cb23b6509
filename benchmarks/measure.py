"""Timing, peak memory and tables."""

import ctypes
import math
import multiprocessing
import resource
import sys
from collections.abc import Callable, Iterable, Sequence
from functools import partial
from pathlib import Path
from typing import Any, TypeVar

import numpy as np

from nx_budgetcut._core.clock import now

IMAGES = Path(__file__).parent.parent / "docs" / "images"

_ENOUGH_SECONDS = 3

Result = TypeVar("Result")


def timed(call: Callable[[], Result], repeats: int = 3) -> tuple[Result, float]:
    """The result, and the least time of `repeats` calls; of fewer, once they have taken long.

    This is the one rule, for us and for every peer. Compiling kernels does not count.
    """
    times: list[float] = []
    while len(times) < repeats and sum(times) < _ENOUGH_SECONDS:
        start = now()
        result = call()
        times.append(now() - start)
    return result, min(times)


def timed_apart(call: Callable[[], Result], seconds: float) -> tuple[Result | None, float, float]:
    """The result, time and megabytes of a peer, which counts at `seconds` if it overruns them."""
    outcome, megabytes = forked(partial(timed, call), seconds + 2 * _ENOUGH_SECONDS)
    result, spent = outcome or (None, seconds)
    return result, min(spent, seconds), megabytes


def forked(call: Callable[[], Result], seconds: float = 600) -> tuple[Result | None, float]:
    """The result of a call in a child process, and the megabytes that it added to its peak.

    The child is killed after `seconds`, since a peer may overrun its own time limit.
    """
    # The child would reuse unseen whatever freed memory the allocator still holds.
    getattr(ctypes.CDLL(None), "malloc_trim", int)(0)
    context = multiprocessing.get_context("fork")
    receiver, sender = context.Pipe(duplex=False)

    def child() -> None:
        before = _peak_megabytes()
        result = call()
        sender.send((result, _peak_megabytes() - before))

    process = context.Process(target=child)
    process.start()
    sender.close()
    try:
        return receiver.recv() if receiver.poll(seconds) else (None, math.nan)
    finally:
        process.kill()
        process.join()


def _peak_megabytes() -> float:
    return resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / (
        1e6 if sys.platform == "darwin" else 1e3
    )


def exponent(sizes: Sequence[float], figures: Sequence[float]) -> float:
    """The slope of a straight line through the points, on logarithmic axes."""
    return float(np.polyfit(np.log(sizes), np.log(figures), 1)[0])


def agree(what: str, holds: bool) -> None:
    if not holds:
        raise SystemExit(f"the answers disagree: {what}")


def table(title: str, columns: Sequence[str], rows: Iterable[Sequence[Any]]) -> None:
    """Print a Markdown table, row by row."""
    print(f"\n### {title}\n\n| {' | '.join(columns)} |\n|{'---|' * len(columns)}", flush=True)
    for row in rows:
        print(f"| {' | '.join(map(show, row))} |", flush=True)


def show(cell: Any) -> str:
    if isinstance(cell, float):
        return "-" if math.isnan(cell) else f"{cell:,.0f}" if cell >= 100 else f"{cell:.3g}"
    return f"{cell:,}" if isinstance(cell, int) else "none" if cell is None else str(cell)
