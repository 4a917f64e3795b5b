"""Printing that a closed pipe or a full disk cannot turn into a traceback."""

from __future__ import annotations

import errno
import os
import sys
from contextlib import suppress

import click

from symfuzz.errors import SymfuzzError


def say(text: str, err: bool = False) -> None:
    """If nobody reads any longer, the work goes on in silence. Output that is lost otherwise is an error."""
    stream = sys.stderr if err else sys.stdout
    try:
        click.echo(text, err=err)
    except OSError as error:
        with suppress(OSError, ValueError):  # or Python would try again at exit, and complain
            os.dup2(os.open(os.devnull, os.O_WRONLY), stream.fileno())
        nobody_reads = error.errno in (errno.EPIPE, errno.EINVAL)  # Windows gives the second
        if not (err or nobody_reads):
            cause = f"the output cannot be written: {error.strerror}"
            raise SymfuzzError(cause, "Send it somewhere else.") from None


def is_terminal(err: bool = False) -> bool:
    stream = sys.stderr if err else sys.stdout
    return stream is not None and not stream.closed and stream.isatty()
