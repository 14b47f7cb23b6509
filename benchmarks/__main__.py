"""Run the benchmarks, and print Markdown tables. Any disagreement with a peer ends the run."""

import argparse
import os
import platform
from importlib.metadata import version

import nx_budgetcut as bc

from . import (
    ablation,
    backend,
    balanced,
    bottlenecks,
    directed,
    districts,
    drawing,
    failures,
    fresh,
    islands,
    listing,
    paper,
    plain,
    proofs,
    reading,
    scale,
    separators,
    startup,
    versus,
)

SECTIONS = {
    "budgets": versus.under_budgets,
    "hard": versus.hard,
    "directed": directed.directed,
    "interdiction": directed.interdiction,
    "large-directed": directed.large_directed,
    "node-cuts": separators.node_cuts,
    "separators": separators.separators,
    "losses": islands.losses,
    "failures": failures.failures,
    "profiles": bottlenecks.profiles,
    "islands": islands.islands,
    "large-islands": islands.large_islands,
    "districts": districts.districts,
    "plans": districts.plans,
    "many-parts": districts.many_parts,
    "balanced": balanced.balanced,
    "proofs": proofs.proofs,
    "cluster": proofs.cluster,
    "fresh": fresh.fresh,
    "ablation": ablation.ablation,
    "plain": plain.plain,
    "large": scale.large,
    "reading": reading.reading,
    "growth": scale.growth,
    "listing": listing.listing,
    "contraction": paper.contraction,
    "printed": paper.printed,
    "backend": backend.backend,
    "drawing": drawing.drawing,
    "startup": startup.startup,
    "memory": proofs.memory,
}


def main() -> None:
    parser = argparse.ArgumentParser(
        prog="python -m benchmarks",
        description=__doc__,
        epilog="\n".join(f"{name:14} {run.__doc__}" for name, run in SECTIONS.items()),
        formatter_class=argparse.RawDescriptionHelpFormatter,
    )
    parser.add_argument("sections", nargs="*", metavar="section", help="by default, all of them")
    names = parser.parse_args().sections or list(SECTIONS)
    if unknown := set(names) - SECTIONS.keys():
        parser.error(f"no section {', '.join(sorted(unknown))}")
    packages = ("networkx", "numpy", "scipy", "numba", "ortools", "igraph", "nx-rustworkx")
    packages += ("pymetis", "kahip", "chszlablib", "PyMaxflow")
    print(f"{os.cpu_count()} cores, {platform.machine()}, Python {platform.python_version()}")
    print(", ".join(f"{name} {version(name)}" for name in packages))
    bc.precompile()
    for name in names:
        SECTIONS[name]()


if __name__ == "__main__":
    main()
