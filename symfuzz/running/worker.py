"""A worker process: it takes statements from its input and answers on its output, until input ends."""

from __future__ import annotations

import gc
import os
import pickle
import signal
import sys
import threading
from contextlib import suppress
from queue import SimpleQueue
from typing import Any, BinaryIO

from symfuzz.language.limits import GARBAGE, PYTHON_DEPTH


def _listen(requests: BinaryIO, queue: SimpleQueue[Any]) -> None:
    """Input ends when the runner does, however it ends; the worker must not outlive it."""
    with suppress(EOFError, OSError, pickle.UnpicklingError):
        while True:
            queue.put(pickle.load(requests))
    os._exit(0)


def _limit_memory(size: int) -> None:
    with suppress(ImportError, ValueError, OSError):
        import resource

        soft, hard = resource.getrlimit(resource.RLIMIT_AS)
        resource.setrlimit(resource.RLIMIT_AS, (size if soft < 0 else min(size, soft), hard))


def main() -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    answers = os.fdopen(os.dup(1), "wb")
    os.dup2(os.open(os.devnull, os.O_WRONLY), 1)  # a solver's chatter must not reach the runner
    queue: SimpleQueue[Any] = SimpleQueue()
    # On Windows, loading NumPy's libraries waits for ever while a thread reads descriptor 0.
    requests = os.fdopen(os.dup(0), "rb")
    os.dup2(os.open(os.devnull, os.O_RDONLY), 0)
    threading.Thread(target=_listen, args=(requests, queue), daemon=True).start()
    sys.setrecursionlimit(PYTHON_DEPTH)
    sys.set_int_max_str_digits(0)
    gc.disable()
    import symfuzz.verdicts.diagnosis.answers  # noqa: F401  (so that no claim's time limit pays for it)
    from symfuzz.language.worksheet import read
    from symfuzz.running.tasks import outcomes

    gc.freeze()
    gc.enable()
    gc.set_threshold(GARBAGE)

    def send(kind: str, payload: Any = None) -> None:
        answers.write(pickle.dumps((kind, payload)))
        answers.flush()

    sheet = None
    while True:
        source, index, options = queue.get()
        _limit_memory(options.memory)
        sheet = sheet if source is None else read(source)
        assert sheet is not None
        send("started")
        for outcome in outcomes(sheet.statements[index], sheet.source, options):
            send("outcome", outcome)
        send("finished")
