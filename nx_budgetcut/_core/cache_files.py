"""The names of compiled kernels on disk. This imports no Numba, so it is quick to ask."""

import hashlib
import os
from pathlib import Path

_PACKAGE = Path(__file__).parent.parent


def short_hash(*parts: object) -> str:
    return hashlib.sha256(repr(parts).encode()).hexdigest()[:16]


def _source_hash() -> str | None:
    """A hash of the package's source; None where there is none to read, as in a zip file."""
    try:
        paths = sorted(_PACKAGE.rglob("*.py"))
        digests = [hashlib.sha256(path.read_bytes()).digest() for path in paths]
    except OSError:
        return None
    return short_hash(digests) if digests else None


# Read at import, so that a running program never files its old code under an upgrade's name.
SOURCE = _source_hash()


def is_stored(module: str, kernel: str) -> bool:
    """Whether a kernel lies compiled in one of the folders that Numba would pick.

    Of the folders for a read-only install, it knows only Linux's. A miss costs only time.
    """
    folder, name = module.split(".")
    entry = f"{name}.{kernel}-*.{SOURCE}.nbc"
    if chosen := os.environ.get("NUMBA_CACHE_DIR"):
        return any(Path(chosen).glob(f"{folder}_*/{entry}"))
    users = Path(os.environ.get("XDG_CACHE_HOME") or os.path.expanduser("~/.cache")) / "numba"
    beside = _PACKAGE / folder / "__pycache__"
    return any(beside.glob(entry)) or any(users.glob(f"{folder}_*/{entry}"))
