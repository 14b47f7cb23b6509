"""The examples in the README, the docs and the docstrings, and the tutorial."""

import doctest
import os
import re
import subprocess
import sys
from pathlib import Path

import networkx as nx
import pytest

import nx_budgetcut as bc

ROOT = Path(__file__).parent.parent
EXAMPLES = ROOT / "docs" / "examples"
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]
RECIPES = sorted((ROOT / "docs" / "recipes").glob("*.md"))  # test_recipes.py runs these


def blocks(page, language):
    return re.findall(rf"^```{language}\n(.*?)^```", page.read_text("utf-8"), re.M | re.S)


def run_examples(text, name, names):
    test = doctest.DocTestParser().get_doctest(text, names, name, name, 0)
    result = doctest.DocTestRunner(optionflags=doctest.ELLIPSIS | doctest.NORMALIZE_WHITESPACE).run(
        test
    )
    assert result.attempted and not result.failed


@pytest.mark.parametrize("name", [n for n in bc.__all__ if ">>>" in getattr(bc, n).__doc__])
def test_docstrings(name):
    text = getattr(bc, name).__doc__
    assert not re.search(r"^\s*<\w+>$", text, re.M)
    assert not re.search(r"\w -{4}", text)  # a section's heading, wrapped into its text
    run_examples(text, name, {"nx": nx, "bc": bc})


@pytest.mark.parametrize("page", [p for p in PAGES if blocks(p, "pycon")], ids=lambda p: p.name)
def test_pages(page, monkeypatch):
    monkeypatch.syspath_prepend(EXAMPLES)
    run_examples("\n".join(blocks(page, "pycon")), page.name, {})


def test_links():
    for page in PAGES + RECIPES:
        for target in re.findall(r"\]\(([^)#:]+)[)#]", page.read_text("utf-8")):
            assert (page.parent / target).exists(), (page.name, target)


def test_the_site_has_a_page_for_each_public_name():
    listed = re.findall(r"^   (\w+)$", (ROOT / "docs" / "api.rst").read_text("utf-8"), re.M)
    assert set(bc.__all__) <= set(listed)


def test_the_bibliography_holds_what_docstrings_cite():
    bibliography = " ".join((ROOT / "docs" / "bibliography.md").read_text("utf-8").split())
    for name in bc.__all__:
        text = " ".join(getattr(bc, name).__doc__.split())
        for title in re.findall(r'\.\. \[\d\] [^"]+"([^"]+)"', text):
            assert title in bibliography, name


@pytest.mark.parametrize(
    ("script", "page"), [("backbone.py", "README.md"), ("islanding.py", "docs/hard.md")]
)
def test_scripts_print_what_the_docs_show(script, page):
    assert subprocess.check_output([sys.executable, EXAMPLES / script], text=True) in blocks(
        ROOT / page, "text"
    )


def test_the_readme_quotes_its_script():
    (quoted,) = blocks(ROOT / "README.md", "python")
    assert quoted in (EXAMPLES / "backbone.py").read_text("utf-8")


def shown(notebook):
    """Its number of pictures, and the first row of each table: a cut's value and its verdict."""
    outputs = [out.get("data", {}) for cell in notebook.cells for out in cell.get("outputs", [])]
    tables = [data["text/html"].split("</tr>")[0] for data in outputs if "text/html" in data]
    return sum("image/png" in data for data in outputs), tables


@pytest.mark.slow
def test_the_tutorial_shows_what_it_stores(monkeypatch):
    import nbclient
    import nbformat

    monkeypatch.delenv("MPLBACKEND")
    monkeypatch.setenv(
        "PATH", os.pathsep.join([str(Path(sys.executable).parent), os.environ["PATH"]])
    )
    notebook = nbformat.read(EXAMPLES / "tutorial.ipynb", as_version=4)
    pictures, tables = stored = shown(notebook)
    assert pictures == 6 and sum("proved" in table for table in tables) >= 5
    nbclient.NotebookClient(
        notebook, timeout=300, resources={"metadata": {"path": EXAMPLES}}
    ).execute()
    assert shown(notebook) == stored
