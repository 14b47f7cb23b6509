"""Give the tests a kernel cache of their own, with bounds checking on.

Numba's cache misses an edit to a callee in another file, so the folder is named after the
kernels' source. This must run before anything imports Numba.
"""

import hashlib
import os
from pathlib import Path

ROOT = Path(__file__).parent.parent

os.environ.setdefault("NUMBA_BOUNDSCHECK", "1")
_digest = hashlib.sha256(os.environ["NUMBA_BOUNDSCHECK"].encode())
for _path in sorted((ROOT / "nx_budgetcut" / "_kernels").rglob("*.py")):
    _digest.update(_path.read_bytes())
os.environ.setdefault("NUMBA_CACHE_DIR", str(ROOT / ".kernel_cache" / _digest.hexdigest()[:16]))
