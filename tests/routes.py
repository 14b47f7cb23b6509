"""On small graphs the engine would finish by its shortest route. These settings force others."""

from importlib import import_module
from pathlib import Path

import nx_budgetcut as bc

PACKAGE = Path(bc.__file__).parent
MODULES = {
    path.stem: ".".join(path.relative_to(PACKAGE.parent).with_suffix("").parts)
    for path in PACKAGE.rglob("*.py")
}

NO_HEAD_START = {
    "optimum._HEAD_START_RESTARTS": 0,
    "optimum._HARD_HEAD_START": -(10**9),
}
JOBS_AT_ONCE = NO_HEAD_START | {"optimum._LOCAL_WORK": -1}
SMALL_JOBS = {
    "effort._PASS_WORK": 0,
    "effort.PYTHON_WORK": 10,
    "scheduler._LEAST_ALLOWANCE": 100,
    "scheduler._MOST_ALLOWANCE": 300,
    "optimum._LEAST_JOB_RESTARTS": 0,
}

ROUTES = {
    "usual": {},
    "scans": {"reduce._QUICK_EDGES": 0, "reduce._THIN_NODES": 0, "pareto._ZONES_PER_POINT": 1},
    "search": {
        "reduce._mark_too_costly": lambda *_: None,
        "reduce._QUICK_EDGES": 10**9,
        "pareto._LARGEST_SPLIT": 0,
    },
    "probes": {
        "probing._PROBING_EDGES": 0,
        "probing._FIRST_WAVE": 2,
        "probing._WAVE_GROWTH": 2,
        "probing._LEAST_WORK": 20,
    },
    "restarts": {
        "effort._PASS_WORK": 0,
        "effort.PYTHON_WORK": 10,
        "ranking._FIRST_RANKED_CUTS": 2,
        "enumeration._LARGEST_BATCH": 3,
    },
    "tasks": NO_HEAD_START
    | {"effort._PASS_WORK": 1, "effort.PYTHON_WORK": 10, "v_cycle._COARSEST_NODES": 3},
    "jobs": JOBS_AT_ONCE
    | SMALL_JOBS
    | {
        "iterative_deepening._PATH_WORK": 0,
        "iterative_deepening._MOST_WAIT": 0,
        "iterative_deepening._TRIAL_SHARE": 5,
        "primal_heuristics._FIRST_SHARE": 0,
        "v_cycle._COARSEST_NODES": 3,
    },
}


def force(monkeypatch, settings):
    for name, value in settings.items():
        module, setting = name.split(".")
        monkeypatch.setattr(import_module(MODULES[module]), setting, value)


NO_HEURISTICS = {
    "memetic._descend": lambda *_, **__: (None, 10**5),
    "memetic._bisect": lambda *_, **__: (None, 10**5),
    "cheapest.two_sides": lambda *_: None,
}
BRANCHING = NO_HEURISTICS | {"cheapest._BRANCHING_DELAY": 0, "lagrangian_dual._MOST_NODES": 0}
PRICING = NO_HEURISTICS | {
    "cheapest._SEEDED_HEAD_START": 0,
    "cheapest._HEURISTIC_HEAD_START": 0,
    "cheapest._BRANCHING_DELAY": 10**5,
    "bundle._TRIES": 2,
}

SPLIT_ROUTES = {
    "usual": {},
    # With hardly any iterations, bounds and branches must find the optimum.
    "branches": BRANCHING
    | SMALL_JOBS
    | {"branch_and_cut._ITERATIONS": 2, "branch_and_cut._STALL_RATIO": 9},
    "bounds": BRANCHING
    | {"branch_and_cut._UNSETTLED_RATIO": 0, "linear_relaxation._RECENT_SEPARATORS": 1},
    "contractions": SMALL_JOBS
    | {
        "branch_and_cut._UNSETTLED_RATIO": 1,
        "branch_and_cut._ITERATIONS": 15,
        "reduce._THIN_NODES": 0,
        "memetic._FOUNDERS": 1,
        "cheapest._LOCAL_WORK": 0,
    },
    "prices": PRICING | SMALL_JOBS | {"cheapest._LOCAL_WORK": 0},
}

_SHORT_TIERS = {"worst_first._FIRST_TIER": 2, "worst_first._TIER_GROWTH": 2}
_SHORT_TIERS |= {"tier._LARGEST_BATCH": 3, "sweep._LOCAL_JOB_WORK": 40}
_NO_SUBSETS = {"subsets._MOST_SETS": 0}
_RACE = _SHORT_TIERS | {"tier._HEAD_START": -1, "tier._VERTEX_WORK": 0}

FAILURE_ROUTES = {
    "usual": {},
    "dolls": _SHORT_TIERS
    | {"tier._DOLL_SHARE": 0.999, "russian_dolls._MOST_ROWS": 2}
    | _NO_SUBSETS,
    "no dolls": _SHORT_TIERS | {"tier._DOLL_SHARE": 1e-6} | _NO_SUBSETS,
    "engine": _RACE | {"tier._LEADING_SHARE": 1e9, "tier._TRAILING_SHARE": 1e9} | _NO_SUBSETS,
    "heuristics": _RACE | {"tier._RIVAL_FACTOR": 1, "local_search._FIRST_WORK": 1000},
    "jobs": _RACE | SMALL_JOBS | {"sweep._LOCAL_WORK": 0, "tier._LEADING_SHARE": 1e3} | _NO_SUBSETS,
}
