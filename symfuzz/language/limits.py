"""The limits on what a worksheet may ask for. The manual's table is tested against these."""

import gc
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
GARBAGE = 20_000  # new objects between collections, which at Python's 700 take a sixth of a long sum's time

_LOCK = threading.Lock()
# The depth and the threshold before each block that is open, in any thread. The first are the caller's.
_BEFORE: list[tuple[int, int]] = []


@contextmanager
def deep_stack() -> Iterator[None]:
    """Room to recurse and to build as far as the limits allow, in a caller's process too."""
    with _LOCK:
        depth, garbage = sys.getrecursionlimit(), gc.get_threshold()[0]
        _BEFORE.append((depth, garbage))
        sys.setrecursionlimit(max(depth, PYTHON_DEPTH))
        gc.set_threshold(garbage and max(garbage, GARBAGE))  # 0 turns the collector off
    try:
        yield
    finally:
        with _LOCK:
            depth, garbage = _BEFORE.pop()
            if not _BEFORE:
                sys.setrecursionlimit(depth)
                gc.set_threshold(garbage)
