"""Ctrl-C. It is an exception where there is something to tidy, and instant death elsewhere."""

import os
import signal
from collections.abc import Iterator
from contextlib import contextmanager


def take_charge() -> None:
    """Mark this process as the command's own, which Ctrl-C may end outright."""
    if signal.getsignal(signal.SIGINT) is signal.default_int_handler:
        signal.signal(signal.SIGINT, _interrupt)


@contextmanager
def abruptly() -> Iterator[None]:
    """Let Ctrl-C end the process at once. Inside a long call to CUDD, no Python handler runs."""
    if signal.getsignal(signal.SIGINT) is not _interrupt:
        yield
        return
    signal.signal(signal.SIGINT, signal.SIG_DFL)
    try:
        yield
    finally:
        signal.signal(signal.SIGINT, _interrupt)


def leave() -> None:
    """End by the signal, which is how a shell knows to stop the loop that ran this command."""
    if os.name == "posix":
        signal.signal(signal.SIGINT, signal.SIG_DFL)
        signal.raise_signal(signal.SIGINT)


def _interrupt(number: int, frame: object) -> None:
    raise KeyboardInterrupt
