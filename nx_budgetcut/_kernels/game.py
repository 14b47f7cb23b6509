"""The matrix game behind every choice of multipliers."""

from typing import NamedTuple

import numpy as np

from .arrays import Floats, Ints
from .jit import kernel


class Game(NamedTuple):
    """``payoff[j, i]`` is what side j spends in row i, relative to that row's bound."""

    payoff: Floats
    share: Floats  # the solution: a weight for each row
    mixture: Floats  # and one for each side
    tableau: Floats
    basis: Ints


def new_game(payoff: Floats) -> Game:
    sides, rows = payoff.shape
    tableau = np.empty((rows + 1, sides + rows + 1))
    return Game(payoff, np.empty(rows), np.empty(sides), tableau, np.empty(rows, np.int32))


@kernel
def solve_game(game: Game, sides: int) -> float:
    """Find the shares that make the least payoff among the first `sides` greatest; return it.

    This is the simplex method on a dense tableau. Any shares give a valid bound, so rounding
    here can cost time but never change an answer.
    """
    payoff, share, mixture, tableau, basis = game
    rows = len(share)
    last = sides + rows
    shift = 1.0  # makes every payoff at least 1, so the slack basis is feasible and bounded
    for j in range(sides):
        mixture[j] = 0.0
        for i in range(rows):
            if shift < 1 - payoff[j, i]:
                shift = 1 - payoff[j, i]
    for i in range(rows):
        basis[i] = sides + i
        for j in range(sides):
            tableau[i, j] = payoff[j, i] + shift
        for j in range(sides, last + 1):
            tableau[i, j] = 1.0 if j == sides + i or j == last else 0.0
    for j in range(last + 1):
        tableau[rows, j] = -1.0 if j < sides else 0.0

    for _ in range(20 * rows + 20):
        enter, least = -1, -1e-12
        for j in range(last):
            if tableau[rows, j] < least:
                enter, least = j, tableau[rows, j]
        leave, least = -1, np.inf
        for i in range(rows if enter >= 0 else 0):
            if tableau[i, enter] > 1e-11 and tableau[i, last] < least * tableau[i, enter]:
                leave, least = i, tableau[i, last] / tableau[i, enter]
        if leave < 0:
            break
        basis[leave] = enter
        pivot = tableau[leave, enter]
        for j in range(last + 1):
            tableau[leave, j] /= pivot
        for i in range(rows + 1):
            factor = tableau[i, enter]
            for j in range(last + 1 if i != leave else 0):
                tableau[i, j] -= factor * tableau[leave, j]

    total = 0.0
    for i in range(rows):
        share[i] = tableau[rows, sides + i] if tableau[rows, sides + i] > 1e-13 else 0.0
        total += share[i]
    for i in range(rows):
        share[i] = share[i] / total if 0 < total < np.inf else 1 / rows
        if basis[i] < sides:
            mixture[basis[i]] = tableau[i, last] / tableau[rows, last]
    return 1 / tableau[rows, last] - shift
