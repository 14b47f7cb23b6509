"""The pages of docs/recipes, each against the library that it is named after.

A recipe whose library is absent is skipped, unless BUDGETCUT_RECIPES is "required".
"""

import importlib.util
import os
import shutil

import pytest

from tests.test_docs import RECIPES, blocks, run_examples


@pytest.mark.parametrize("page", RECIPES, ids=lambda page: page.stem)
def test_recipes(page, tmp_path, monkeypatch):
    # Only absence skips. A library that is installed but cannot be imported fails in the page.
    if importlib.util.find_spec(page.stem) is None:
        reason = f"{page.stem} is not installed; it comes with the recipes extra"
        if os.environ.get("BUDGETCUT_RECIPES") == "required":
            pytest.fail(reason)
        pytest.skip(reason)
    shutil.copy(page.parent / "town.osm", tmp_path)
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("PYPSA_GENERAL__ALLOW_NETWORK_REQUESTS", "false")
    run_examples("\n".join(blocks(page, "pycon")), page.name, {})
