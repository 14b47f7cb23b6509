"""The nearest value of a bound that allows an answer, by bisection."""

import math
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress

import numpy as np

from .._core.clock import Clock, OutOfTime
from .._core.precision import EXACT
from .._input.arguments import Bound
from .._input.numbers import Column, Number, to_float
from .no_cut import advice

_MOST_TRIALS, _NEAR = 60, 0.01  # of the search for a nearer value; it ends within this fraction
_NEAR_MOVES = 1e-8  # likewise for a move budget, of which the least is promised
_TRIAL_SHARE = 1 / 3  # of the time that is left, for one search


@contextmanager
def trial(clock: Clock) -> Iterator[None]:
    """One search, which ends quietly once it has had its share of the time."""
    with suppress(OutOfTime), clock.at_most((clock.seconds_left() or 0) * _TRIAL_SHARE):
        yield


def nearest_value(
    bound: Bound,
    nearest: Number,
    column: Column,
    met_under: Callable[[Bound], Number | None],
    clock: Clock,
) -> str:
    """Advice, from between the bound's value and the `nearest` that is known to do.

    `met_under` gives the value that some answer under a trial bound meets, or None if there is no
    answer. Every other trial is just beyond the nearest value so far, which may prove it.
    """
    failed, is_proved = bound.value, True  # that `failed` allows no answer
    is_whole = column.whole and not bound.is_balance
    near = _NEAR_MOVES if bound.is_on_moves else _NEAR
    with suppress(OutOfTime):
        if nearest == math.inf:  # the sum of the finite values does as well as any finite bound
            most = column.total(np.flatnonzero(np.isfinite(column.values)))
            if (met := met_under(bound._replace(value=most))) is None:
                return advice(bound, nearest, is_nearest=True)
            nearest = met
        for turn in range(_MOST_TRIALS):
            clock.check()
            is_exact = is_whole and abs(nearest) < EXACT
            spacing = 1 if is_exact else abs(nearest) * near
            beyond = nearest + (spacing if bound.is_minimum else -spacing)
            if not min(failed, nearest) < beyond < max(failed, nearest):
                return advice(bound, nearest, is_proved, is_rough=not is_exact and near == _NEAR)
            value = beyond if turn % 2 else to_float(failed) / 2 + to_float(nearest) / 2
            try:
                met = met_under(bound._replace(value=value))
            except OutOfTime:
                failed, is_proved = (failed, is_proved) if turn % 2 else (value, False)
                continue
            if met is None:
                failed, is_proved = value, True
            else:
                nearest = met
    return advice(bound, nearest, is_nearest=False)
