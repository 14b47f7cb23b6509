"""What a kernel's Python source says: its callees, its length and its argument types."""

import dis
from collections.abc import Callable
from functools import cached_property
from itertools import product
from types import NoneType, UnionType
from typing import Annotated, Any, Union, get_args, get_origin, get_type_hints

import numpy as np


class Source:
    """A kernel or a subroutine. The function that stands for it has this as its ``source``."""

    def __init__(self, function: Callable[..., Any], is_kernel: bool) -> None:
        self.function, self.is_kernel = function, is_kernel
        self.name = f"{function.__module__.rpartition('.')[2]}.{function.__name__}"

    @cached_property
    def callees(self) -> dict[str, "Source"]:
        """By the names under which it calls them."""
        names, code = self.function.__globals__, dis.get_instructions(self.function)
        used = [each.argval for each in code if each.opname == "LOAD_GLOBAL"]
        found = {name: getattr(names.get(name), "source", None) for name in used}
        return {name: source for name, source in found.items() if isinstance(source, Source)}

    @cached_property
    def reach(self) -> frozenset["Source"]:
        """All that is compiled with it."""
        return frozenset([self]).union(*(callee.reach for callee in self.callees.values()))

    @property
    def lines(self) -> int:
        return len({line for *_, line in self.function.__code__.co_lines()})

    @cached_property
    def examples(self) -> list[tuple[Any, ...]]:
        """Arguments of the annotated types: one tuple, or two if one of them may be None."""
        hints = get_type_hints(self.function, include_extras=True)
        del hints["return"]
        return list(product(*map(_examples, hints.values())))


def _examples(hint: Any) -> list[Any]:
    if get_origin(hint) in (Union, UnionType):
        return [example for each in get_args(hint) for example in _examples(each)]
    if get_origin(hint) is Annotated:  # as in `arrays`: the elements' type, and then any dimensions
        dtype, dimensions = (*hint.__metadata__, 1)[:2]
        return [np.empty((0,) * dimensions, dtype)]
    if get_origin(hint) is tuple:
        return list(product(*map(_examples, get_args(hint))))
    if hasattr(hint, "_fields"):
        fields = get_type_hints(hint, include_extras=True).values()
        return [hint(*values) for values in product(*map(_examples, fields))]
    return [{int: 0, float: 0.0, bool: False, NoneType: None}[hint]]
