"""The paper's algorithms, and the solver built on them. Plots go to docs/images/."""

import math
from collections.abc import Iterator
from functools import partial
from typing import Any

import networkx as nx
import numpy as np
from matplotlib.figure import Figure

import nx_budgetcut as bc

from .graphs import budgets, generated, lemma_5_path
from .measure import IMAGES, agree, exponent, table, timed

_NODE_BUDGETS = {"w0": 950, "w1": 950}


def _solve(family: str, n: int, edge_budgets: int, n_jobs: int) -> float:
    G = generated(family, n, max(2, edge_budgets + 1))
    query: dict[str, Any] = {"node_budgets": _NODE_BUDGETS}
    if edge_budgets:  # a little looser than usual, since small graphs have few cheap cuts
        query = {
            "edge_budgets": {c: b * 5 // 4 for c, b in budgets(family, n, edge_budgets + 1).items()}
        }
    call = partial(bc.budgeted_min_cut, G, "c0", **query)
    cut, seconds = timed(partial(call, method="contraction", seed=1, n_jobs=n_jobs))
    agree(f"contraction on {family} {n}", cut.value == call().value)
    return seconds


def contraction() -> None:
    """``method="contraction"`` at a failure probability of 1e-6: time, growth and threads."""

    def rows() -> Iterator[list[Any]]:
        for family in ("regular", "clusters"):
            for name, count, n in (
                ("one edge budget", 1, 200),
                ("two edge budgets", 2, 100),
                ("node budgets", 0, 1000),
            ):
                sizes = [n * factor for factor in (1, 2, 4, 8, 16)]
                times = [_solve(family, size, count, 2) for size in sizes]
                gain = _solve(family, sizes[-1], count, 1) / times[-1]
                yield [
                    family,
                    name,
                    n,
                    times[0],
                    times[-1],
                    f"n^{exponent(sizes, times):.2f}",
                    gain,
                ]

    columns = [
        "family",
        "constraints",
        "n",
        "s at n",
        "s at 16 n",
        "growth",
        "two threads' gain at 16 n",
    ]
    table("Recursive contraction on two threads", columns, rows())


def _save(figure: Figure, name: str) -> None:
    for ax in figure.axes:
        ax.set(xscale="log", yscale="log", xlabel="nodes")
        sizes = list(map(int, ax.lines[0].get_xdata()))
        sizes = [n for n in sizes if n.bit_count() == 1] if max(sizes) > 100 else sizes
        ax.set_xticks(sizes, map(str, sizes))
        ax.set_xticks([], minor=True)
        ax.legend(fontsize=8)
        ax.grid(alpha=0.3)
    figure.savefig(IMAGES / f"{name}.png", dpi=100)


def _single_runs(figure: Figure) -> Iterator[list[Any]]:
    rates, times = figure.subplots(1, 2)
    sizes = [12, 16, 24, 32, 48]
    for algorithm, trials in ((1, 20_000), (2, 400), (3, 20_000), (4, 4_000)):
        shares, seconds = [], []
        for n in sizes:
            hits, spent = 0, 0.0
            for seed in range(5):
                G = generated("regular", n, 2, seed)
                query = (
                    {"node_budgets": {"w0": 200}}
                    if algorithm == 4
                    else {"edge_budgets": {"c1": 2600}}
                )
                best = bc.budgeted_min_cut(G, "c0", **query).value
                run = partial(bc.sample_cuts, G, "c0", algorithm=algorithm, seed=seed, **query)
                run(trials=1)
                cuts, elapsed = timed(partial(run, trials=trials), 1)
                hits += sum(cut is not None and cut.value == best for cut in cuts)
                spent += elapsed
            shares.append(hits / (5 * trials) or math.nan)
            seconds.append(spent / (5 * trials))
        rates.plot(sizes, shares, "o-", label=f"Algorithm {algorithm}")
        times.plot(sizes, seconds, "o-", label=f"Algorithm {algorithm}")
        yield [algorithm, shares[0], shares[-1], 1e6 * seconds[0], 1e6 * seconds[-1]]
    rates.set_title("Share of runs that end on an optimum")
    times.set_title("Seconds for one run")


def _optima(ax: Any) -> Iterator[list[Any]]:
    sizes = [8, 16, 32, 64]
    counts: dict[str, list[int]] = {"no budget": [], "edge budget": [], "node budget": []}
    for n in sizes:
        G = nx.cycle_graph(n)
        nx.set_edge_attributes(G, {(v, (v + 1) % n): v % 2 for v in G}, "odd")
        queries = [{}, {"edge_budgets": {"odd": 1}}, {"node_budgets": {None: n // 4}}]
        for found, query in zip(counts.values(), queries, strict=True):
            cuts = set(bc.all_budgeted_min_cuts(G, method="contraction", seed=1, **query))
            agree(
                f"the optima of a cycle of {n}", cuts == set(bc.all_budgeted_min_cuts(G, **query))
            )
            found.append(len(cuts))
        yield [n, *(found[-1] for found in counts.values()), math.comb(n, 2), n**3]
    for name, found in counts.items():
        ax.plot(sizes, found, "o-", label=name)
    ax.plot(sizes, [math.comb(n, 2) for n in sizes], "k--", label="n(n-1)/2: Corollary 16")
    ax.plot(sizes, [n**3 for n in sizes], "k:", label="n^3: Corollary 7")
    ax.set_title("Optimal cuts of a cycle")


def survival(n: int) -> float:
    """The exact chance that Algorithm 1 returns the optimum of `lemma_5_path`.

    Line 4 never holds, and a contracted path is a shorter path. So only the number of cheap
    edges left matters, and each round takes a binomial number of them.
    """
    from scipy.stats import binom

    chance = [1.0, 1 / 3, 1 / 7]  # with 0, 1 or 2 cheap edges left, a cut is drawn uniformly
    for cheap in range(3, n - 1):
        keeps_cheap, keeps_optimum = ((1 - min(1, c / (2 * (cheap + 1)))) ** 10 for c in (1, 6))
        left = keeps_optimum * binom.pmf(np.arange(cheap + 1), cheap, keeps_cheap)
        chance.append(float(left[:-1] @ chance) / (1 - left[-1]))
    return chance[n - 2]


def _path(ax: Any) -> Iterator[list[Any]]:
    sizes, measured, trials = [8, 10, 12, 16, 64, 256, 1024], {}, 1_000_000
    for n in sizes:
        if n <= 16:
            options = {
                "algorithm": 1,
                "trials": trials,
                "edge_budgets": {"c1": 6},
                "seed": 1,
                "n_jobs": 2,
            }
            hits = sum(
                c is not None and c.value == 1
                for c in bc.sample_cuts(lemma_5_path(n), "c0", **options)
            )
            expected = trials * survival(n)
            agree(
                f"Algorithm 1 on a path of {n}", abs(hits - expected) < 5 * math.sqrt(expected) + 1
            )
            measured[n] = hits / trials
        slope = exponent([n, 2 * n], [survival(n), survival(2 * n)])
        yield [n, survival(n), measured.get(n, math.nan), f"n^{slope:.2f}"]
    ax.plot(sizes, list(map(survival, sizes)), "-", label="exact")
    ax.plot(list(measured), list(measured.values()), "o", label="measured")
    for power, style in ((3, "k--"), (6, "k:")):
        ax.plot(
            sizes, [survival(16) * (16 / n) ** power for n in sizes], style, label=f"n^-{power}"
        )
    ax.set_title("Algorithm 1's success on the path")


def printed() -> None:
    """Algorithms 1 to 4 as printed: success rates, times, counts of optima, and the path."""
    figure = Figure(figsize=(9, 3.6), layout="constrained")
    columns = ["algorithm", "success at n = 12", "at 48", "microseconds at n = 12", "at 48"]
    table("Single runs on regular", columns, _single_runs(figure))
    _save(figure, "single_runs")

    figure = Figure(figsize=(9, 3.6), layout="constrained")
    left, right = figure.subplots(1, 2)
    columns = ["n", "no budget", "edge budget", "node budget", "n(n-1)/2", "n^3"]
    table("Optimal cuts of a cycle", columns, _optima(left))
    table(
        "Algorithm 1 on the path", ["n", "exact", "measured", "decay from n to 2 n"], _path(right)
    )
    _save(figure, "bounds")
