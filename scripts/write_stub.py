"""Write nx_budgetcut/__init__.pyi, which editors read: ``python scripts/write_stub.py``.

The source declares shared keywords once, and fills them in at import. Editors run no code, so the
stub spells out each function's signature and docstring. A test checks that it is current.
"""

import inspect
import re
import subprocess
import sys
import textwrap
from pathlib import Path
from typing import Any

import nx_budgetcut as bc

STUB = Path(__file__).parents[1] / "nx_budgetcut" / "__init__.pyi"

_HEAD = """\
# Written by scripts/write_stub.py. Edit the functions, and run that again.

from collections.abc import Callable, Hashable, Iterable, Iterator, Mapping, Sequence
from typing import Any, Literal

from networkx import Graph

"""


def _spelled(annotation: Any) -> str:
    """By the names that `_HEAD` imports, and in one way on every version of Python."""
    arguments = getattr(annotation, "__args__", ())
    if str(annotation).startswith(("typing.Union[", "typing.Optional[")) or (
        type(annotation) is type(int | None)
    ):
        names = list(dict.fromkeys(map(_spelled, arguments)))
        return " | ".join(sorted(names, key=lambda name: (name == "None", name)))
    return re.sub(r"(\w+\.)+(?=\w)", "", inspect.formatannotation(annotation)).replace(
        "NoneType", "None"
    )


def _function(name: str) -> str:
    function = getattr(bc, name)
    signature, parameters = inspect.signature(function), []
    for each in signature.parameters.values():
        if each.kind == each.KEYWORD_ONLY and "*" not in parameters:
            parameters.append("*")
        default = "" if each.default is each.empty else f" = {each.default!r}"
        parameters.append(f"{each.name}: {_spelled(each.annotation)}{default}")
    text = inspect.getdoc(getattr(function, "orig_func", function)) or ""
    body = textwrap.indent(f'"""{text.rstrip()}\n"""', "    ")
    result = _spelled(signature.return_annotation)
    return f"def {name}({', '.join(parameters)}) -> {result}:\n{body}\n"


def stub() -> str:
    classes = [name for name in bc.__all__ if inspect.isclass(getattr(bc, name))]
    imports = sorted(f"from .{bc._HOMES[name]} import {name} as {name}\n" for name in classes)
    functions = [_function(name) for name in bc.__all__ if name not in classes]
    names = f"\n__version__: str\n__all__ = {bc.__all__!r}\n\n"
    return _HEAD + "".join(imports) + names + "\n".join(functions)


if __name__ == "__main__":
    STUB.write_text(stub(), "utf-8")
    subprocess.run([sys.executable, "-m", "ruff", "format", "-q", STUB], check=True)
