"""The limits on what a worksheet may ask for. The manual's table is tested against these."""

import sys
import threading
from collections.abc import Iterator
from contextlib import contextmanager

MAX_BYTES = 5_000_000
MAX_STATEMENT = 200_000
MAX_NESTING = 100
MAX_DIGITS = 10_000
MAX_ROOT_DIGITS = 1_000
MAX_DEGREE = 5_000
MAX_DEFINITION_DEPTH = 200
MAX_BOUND = 30
MAX_DEPTH = 1_000
MAX_FORMULA_DEPTH = 400
MAX_OPERATIONS = 100_000
MAX_TERMS = 20_000
PYTHON_DEPTH = 12_000  # enough stack for the deepest input that the limits above allow


_LOCK = threading.Lock()
_BEFORE: list[
    int
] = []  # an entry for each block that is open, in any thread; the first is the caller's limit


@contextmanager
def deep_stack() -> Iterator[None]:
    """Room to recurse as far as the limits allow, in a caller's process too."""
    with _LOCK:
        _BEFORE.append(sys.getrecursionlimit())
        sys.setrecursionlimit(max(_BEFORE[-1], PYTHON_DEPTH))
    try:
        yield
    finally:
        with _LOCK:
            before = _BEFORE.pop()
            if not _BEFORE:
                sys.setrecursionlimit(before)
