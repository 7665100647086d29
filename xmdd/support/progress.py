"""How long work reports its progress. Nothing is shown unless a listener is installed."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar

Listener = Callable[[str, int, int | None], None]
"""Called with the task, the steps done, and the steps in all where they are known."""

_listener: ContextVar[Listener | None] = ContextVar("xmdd_progress", default=None)


def report(task: str, done: int, total: int | None = None) -> None:
    """Tell the listener, if there is one, how far `task` has come."""
    listener = _listener.get()
    if listener is not None:
        listener(task, done, total)


@contextmanager
def listening(listener: Listener | None) -> Iterator[None]:
    """Send the progress of the work inside the block to `listener`."""
    token = _listener.set(listener)
    try:
        yield
    finally:
        _listener.reset(token)
