"""Compiled kernels on disk.

Numba's own cache looks only at a kernel's file, although a kernel holds code and constants from
many. Here each entry is one file, named after the whole package's source and headed by its own
checksum. So an entry is either right or a miss.
"""

import hashlib
import os
import pickle
import uuid
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path
from typing import Any

import llvmlite
import numba
import numpy as np
from numba.core import caching, serialize

from .cache_files import SOURCE, short_hash

_CHECKSUM_BYTES = 32
_COMPILER_OPTIONS = ("BOUNDSCHECK", "OPT", "DEBUGINFO_DEFAULT")


class _Entries:
    """The files of one kernel, with the methods that Numba calls on its own index."""

    def __init__(self, folder: Path, name: str, source: str) -> None:
        self._folder, self._name, self._source = folder, name, source

    def _path(self, key: object) -> Path:
        """Numba's `key` holds the argument types and the processor."""
        versions = numba.__version__, llvmlite.__version__, np.__version__
        options = [getattr(numba.config, name) for name in _COMPILER_OPTIONS]
        variant = short_hash(key, versions, options)
        return self._folder / f"{self._name}.{variant}.{self._source}.nbc"

    def load(self, key: object) -> Any:
        stored = self._path(key).read_bytes()
        checksum, payload = stored[:_CHECKSUM_BYTES], stored[_CHECKSUM_BYTES:]
        return pickle.loads(payload) if hashlib.sha256(payload).digest() == checksum else None

    def save(self, key: object, compiled: Any) -> None:
        self._remove_outdated()
        payload = serialize.dumps(compiled)
        draft = self._folder / f"{uuid.uuid4().hex}.tmp"
        try:
            draft.write_bytes(hashlib.sha256(payload).digest() + payload)
            os.replace(draft, self._path(key))
        finally:
            draft.unlink(missing_ok=True)

    def _remove_outdated(self) -> None:
        for path in self._folder.glob("*.nb[ci]"):
            if not path.name.endswith(f".{self._source}.nbc"):
                with suppress(OSError):
                    path.unlink()


class _KernelCache(caching.FunctionCache):
    """Whatever goes wrong on disk, the kernel can still be compiled."""

    def __init__(self, function: Callable[..., Any], source: str) -> None:
        super().__init__(function)
        self._cache_file = _Entries(Path(self.cache_path), self._impl.filename_base, source)

    def load_overload(self, signature: Any, context: Any) -> Any:
        with suppress(Exception):
            return super().load_overload(signature, context)
        return None

    def save_overload(self, signature: Any, compiled: Any) -> None:
        with suppress(Exception):
            super().save_overload(signature, compiled)


def cache_for(function: Callable[..., Any]) -> Any:
    """A cache in the folder that Numba picks, or one that stores nothing if none is writable."""
    if SOURCE is not None:
        with suppress(RuntimeError, OSError):
            return _KernelCache(function, SOURCE)
    return caching.NullCache()
