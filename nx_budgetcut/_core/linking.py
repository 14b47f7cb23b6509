"""Compiling a function only to link it into its callers.

Numba optimises every function and turns it into machine code, and then does both again inside
each caller. Leaving out the first time takes a third off a user's first call. That needs private
methods, so it is done only on the versions of Numba that it is tested on.
"""

from typing import Any

import numba
from numba.core import codegen, compiler

_TESTED_BELOW = (0, 69)


class _LinkOnlyLibrary(codegen.JITCodeLibrary):
    def _optimize_final_module(self) -> None:
        self._for_callers = self._final_module.clone()
        _set_linkage(self._for_callers, "linkonce_odr")
        _set_linkage(self._final_module, "available_externally")  # for which LLVM emits no code

    def _get_module_for_linking(self) -> Any:
        self._ensure_finalized()
        return self._for_callers


def _set_linkage(module: Any, linkage: str) -> None:
    for function in module.functions:
        if not function.is_declaration and function.linkage.name != "internal":
            function.linkage = linkage


class _LinkOnlyCompiler(compiler.Compiler):
    def __init__(self, typing: Any, target: Any, library: Any, *rest: Any) -> None:
        super().__init__(typing, target, _LinkOnlyLibrary(target.codegen(), "step"), *rest)


LINK_ONLY: dict[str, Any] = {"no_cpython_wrapper": True}
"""Numba's options for a function that Python never calls."""

if numba.version_info.short < _TESTED_BELOW:
    LINK_ONLY["pipeline_class"] = _LinkOnlyCompiler
