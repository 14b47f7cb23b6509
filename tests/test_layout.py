"""The architecture that docs/contributing.md describes."""

import ast
import graphlib
import re
from pathlib import Path

import nx_budgetcut as bc

PACKAGE = Path(bc.__file__).parent
MODULES = [path for path in PACKAGE.glob("*/**/*.py") if path.stem != "__init__"]


def imports(path):
    for node in ast.walk(ast.parse(path.read_text("utf-8"))):
        if isinstance(node, ast.ImportFrom) and node.level:
            home = path.parents[node.level - 1].joinpath(*(node.module or "").split("."))
            if home.is_dir():
                yield from (home / f"{alias.name}.py" for alias in node.names)
            else:
                yield home.with_suffix(".py")


def test_no_two_modules_share_a_name():
    assert len({path.stem for path in MODULES}) == len(MODULES) > 50


def test_imports_make_no_circle():
    graph = {path: list(imports(path)) for path in MODULES}
    assert set(graphlib.TopologicalSorter(graph).static_order()) == set(MODULES)


def test_imports_go_down_the_documented_table():
    page = (Path(__file__).parents[1] / "docs" / "contributing.md").read_text("utf-8")
    folders = re.findall(r"^\| `(_\w+)` \|", page, re.M)
    for path in MODULES:
        for target in imports(path):
            lower, upper = (folders.index(x.relative_to(PACKAGE).parts[0]) for x in (target, path))
            assert lower >= upper, path
