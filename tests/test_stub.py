"""What an editor reads."""

import ast

from scripts.write_stub import STUB, stub


def test_the_stub_is_current():
    stored, wanted = (ast.dump(ast.parse(text)) for text in (STUB.read_text("utf-8"), stub()))
    assert stored == wanted, "run python scripts/write_stub.py"


def test_the_stub_spells_out_every_parameter():
    for node in ast.parse(STUB.read_text("utf-8")).body:
        if isinstance(node, ast.FunctionDef):
            assert not node.args.kwarg and "<keywords>" not in ast.get_docstring(node)
