"""How long work reports its progress. Nothing is shown unless a listener is installed."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import contextmanager
from contextvars import ContextVar
from itertools import chain
from typing import TypeVar

_Item = TypeVar("_Item")

Listener = Callable[[str, int, int | None], None]
"""Called with the task, the steps done, and the steps in all where they are known."""

_ITEMS_PER_REPORT = 1 << 15
"""At a microsecond each, some thirty reports a second."""

_listener: ContextVar[Listener | None] = ContextVar("xmdd_progress", default=None)


def report(task: str, done: int, total: int | None = None) -> None:
    """Tell the listener, if there is one, how far `task` has come."""
    listener = _listener.get()
    if listener is not None:
        listener(task, done, total)


def counted(task: str, items: Sequence[_Item]) -> Iterable[_Item]:
    """The items, with a report now and then if they are many, at no cost for each."""
    if len(items) <= _ITEMS_PER_REPORT:
        return items

    def chunk(start: int) -> Sequence[_Item]:
        report(task, start, len(items))
        return items[start : start + _ITEMS_PER_REPORT]

    return chain.from_iterable(map(chunk, range(0, len(items), _ITEMS_PER_REPORT)))


@contextmanager
def listening(listener: Listener | None) -> Iterator[None]:
    """Send the progress of the work inside the block to `listener`."""
    token = _listener.set(listener)
    try:
        yield
    finally:
        _listener.reset(token)
