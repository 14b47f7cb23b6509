"""A pytest plugin that counts the calls which the backend serves, into calls.json."""

import collections
import json
from pathlib import Path

calls = collections.Counter()


def counted(name, function):
    def call(*args, **kwargs):
        calls[name] += 1
        return function(*args, **kwargs)

    return call


def pytest_collection_finish():
    from nx_budgetcut._backend import algorithms, info

    for name in info.SERVED:
        setattr(algorithms, name, counted(name, getattr(algorithms, name)))


def pytest_sessionfinish():
    Path("calls.json").write_text(json.dumps(calls))
