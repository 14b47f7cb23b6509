"""Give the tests a kernel cache of their own, with bounds checking on, and the engine's routes."""

import itertools
import os
import signal
from pathlib import Path

import pytest

# This must come before anything imports Numba.
os.environ.setdefault("NUMBA_BOUNDSCHECK", "1")
os.environ.setdefault("NUMBA_CACHE_DIR", str(Path(__file__).parent.parent / ".kernel_cache"))
os.environ.setdefault("MPLBACKEND", "Agg")

import nx_budgetcut as bc
from nx_budgetcut._core import jit
from nx_budgetcut._core.clock import Clock
from tests.routes import ROUTES, force

SLOW_ROUTES = "jobs", "tasks", "prices", "branches"
JOBS_SHARE = 0.6  # of the cases, for the route that is by far the slowest


def pytest_sessionstart(session):
    """Several workers would each compile every kernel."""
    if session.config.getoption("numprocesses", None):
        bc.precompile()


@pytest.hookimpl(tryfirst=True)
def pytest_collection_modifyitems(items):
    """These routes are mostly Python, and take longer than all the others."""
    for item in items:
        if hasattr(item, "callspec") and item.callspec.params.get("route") in SLOW_ROUTES:
            item.add_marker(pytest.mark.slow)


@pytest.fixture(autouse=True)
def kernels_get_their_annotated_types():
    """Any others would be compiled after `precompile`."""
    yield
    for variant in jit.VARIANTS:
        signatures = getattr(variant.run, "signatures", [])
        assert len(signatures) <= len(variant.source.examples), (variant.name, signatures)


@pytest.fixture(params=ROUTES)
def route(request, monkeypatch):
    force(monkeypatch, ROUTES[request.param])
    return request.param


@pytest.fixture
def seeds(route):
    """Each route gets cases of its own. BUDGETCUT_CASES multiplies their number."""
    times = float(os.environ.get("BUDGETCUT_CASES", "1"))
    times *= JOBS_SHARE if route == "jobs" else 1
    first = 1_000_000 * (list(ROUTES).index(route) if route in ROUTES else sum(route.encode()))
    return lambda count: range(first, first + round(count * times))


@pytest.fixture
def ticks(monkeypatch):
    """Make each look at the clock take one second, so that time limits fall at set points."""
    monkeypatch.setattr(Clock, "_now", staticmethod(itertools.count().__next__))


@pytest.fixture
def interruptible():
    """A background job starts with SIGINT ignored, and would never see a test's Ctrl-C."""
    before = signal.signal(signal.SIGINT, signal.default_int_handler)
    yield
    signal.signal(signal.SIGINT, before)
