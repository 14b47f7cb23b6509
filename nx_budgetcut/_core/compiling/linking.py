"""Linking subroutines into kernels, with each optimised only once.

Numba optimises every function and turns it into machine code, and then does both again inside
each caller. Here a subroutine is kept as it is until a kernel takes it in, as a private function
that LLVM may inline or strip of unused arguments. That needs private methods of Numba's, so it is
done only on the versions that it is tested on. Others compile in the usual way.
"""

from typing import Any

import numba
from numba.core import codegen, compiler

_TESTED_BELOW = (0, 69)


def _relink(module: Any, old: tuple[str, ...], new: str) -> None:
    for function in module.functions:
        if not function.is_declaration and function.linkage.name in old:
            function.linkage = new


class _Library(codegen.JITCodeLibrary):
    def _optimize_functions(self, module: Any) -> None:
        module.data_layout = self._codegen._data_layout  # the passes come later, with the kernel's


class _SubroutineLibrary(_Library):
    def _optimize_final_module(self) -> None:
        self._for_callers = self._final_module.clone()
        _relink(self._for_callers, ("external",), "linkonce_odr")
        # LLVM emits no code for a function that is available externally.
        _relink(self._final_module, ("external", "linkonce_odr"), "available_externally")

    def _get_module_for_linking(self) -> Any:
        self._ensure_finalized()
        return self._for_callers


class _KernelLibrary(_Library):
    def _optimize_final_module(self) -> None:
        _relink(self._final_module, ("linkonce_odr",), "internal")
        super()._optimize_final_module()


def _options(library_class: Any) -> dict[str, Any]:
    class Compiler(compiler.Compiler):
        def __init__(self, typing: Any, target: Any, _: Any, *rest: Any) -> None:
            library = library_class(target.codegen(), "nx_budgetcut")
            library.enable_object_caching()
            super().__init__(typing, target, library, *rest)

    return {"pipeline_class": Compiler} if numba.version_info.short < _TESTED_BELOW else {}


AS_SUBROUTINE = _options(_SubroutineLibrary) | {"no_cpython_wrapper": True}
AS_KERNEL = _options(_KernelLibrary)
