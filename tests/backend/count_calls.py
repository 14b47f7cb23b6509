"""A pytest plugin that counts the calls which the backend serves, into calls.json."""

import collections
import json
from importlib import import_module
from pathlib import Path

calls = collections.Counter()


def counted(name, function):
    def call(*args, **kwargs):
        calls[name] += 1
        return function(*args, **kwargs)

    return call


def pytest_collection_finish():
    from nx_budgetcut._backend import info

    for name, entry in info.SERVED.items():
        module = import_module(f"nx_budgetcut._backend.{entry.module}")
        setattr(module, name, counted(name, getattr(module, name)))


def pytest_sessionfinish():
    Path("calls.json").write_text(json.dumps(calls))
