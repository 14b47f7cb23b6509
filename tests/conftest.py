"""Give the tests a kernel cache of their own, with bounds checking on.

Numba's cache misses an edit to a callee in another file, so the folder is named after the
kernels' source. This must run before anything imports Numba.
"""

import hashlib
import os
from pathlib import Path

import pytest

ROOT = Path(__file__).parent.parent

os.environ.setdefault("NUMBA_BOUNDSCHECK", "1")
_digest = hashlib.sha256(os.environ["NUMBA_BOUNDSCHECK"].encode())
for _path in sorted((ROOT / "nx_budgetcut" / "_kernels").rglob("*.py")):
    _digest.update(_path.read_bytes())
os.environ.setdefault("NUMBA_CACHE_DIR", str(ROOT / ".kernel_cache" / _digest.hexdigest()[:16]))
os.environ.setdefault("MPLBACKEND", "Agg")

# On small graphs the engine would finish by its shortest route. Each of these forces others.
ROUTES = {
    "usual": {},
    "scans": {"reduce.SMALL": 0},
    "search": {"reduce.mark_too_costly": lambda *_: None, "goal._TRIES": 0},
    "probes": {"probe._WORTH_PROBING": 0, "probe._FIRST_WAVE": 2, "probe._GROWTH": 2},
    "restarts": {"narrow._PASS": 0, "narrow._OVERHEAD": 10, "ranking._FIRST_BAND": 2},
    "strands": {
        "narrow._PASS": 1,
        "narrow._OVERHEAD": 10,
        "minimize._HEAD_START": -50,
        "minimize._HARD_HEAD_START": -3000,
        "multilevel._COARSEST": 3,
    },
}


@pytest.fixture(params=ROUTES)
def route(request, monkeypatch):
    for name, value in ROUTES[request.param].items():
        monkeypatch.setattr(f"nx_budgetcut._solvers.{name}", value)
    return request.param


@pytest.fixture
def seeds(route):
    """Each route gets cases of its own. BUDGETCUT_CASES multiplies their number."""
    times = int(os.environ.get("BUDGETCUT_CASES", "1"))
    first = 1_000_000 * list(ROUTES).index(route)
    return lambda count: range(first, first + count * times)
