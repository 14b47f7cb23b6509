"""What NetworkX reads about the backend while it is being imported. Import nothing here."""

_PLAIN = "Undirected graphs without loops or parallel edges."

SERVED = {
    "edge_connectivity": f"{_PLAIN} ``flow_func`` is not used.",
    "is_k_edge_connected": _PLAIN,
    "k_edge_subgraphs": _PLAIN,
    "minimum_edge_cut": f"{_PLAIN} ``flow_func`` is not used.",
    "stoer_wagner": "``heap`` is not used. Among tied cuts it may return another.",
}

OWN = (
    "all_budgeted_min_cuts",
    "budgeted_min_cut",
    "connectivity_interdiction",
    "cut_profile",
    "max_size_cut",
    "min_size_cut",
    "minmax_cut",
    "multiway_cut",
    "pareto_cuts",
    "ranked_cuts",
    "sample_cuts",
)


def get_info() -> dict[str, object]:
    served = {name: {"additional_docs": docs} for name, docs in SERVED.items()}
    return {
        "backend_name": "budgetcut",
        "project": "nx-budgetcut",
        "package": "nx_budgetcut",
        "short_summary": "Exact minimum cuts, with or without budgets, in compiled code.",
        "functions": served | {name: {} for name in OWN},
    }
