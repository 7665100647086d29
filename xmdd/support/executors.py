"""Maps one function over many items, here or on an executor, so that no failure loses another."""

import os
from collections.abc import Callable, Generator, Iterator, Sequence
from concurrent.futures import Executor, Future, as_completed
from contextlib import AbstractContextManager, nullcontext
from dataclasses import dataclass
from typing import Generic, TypeVar

from xmdd.errors import XmddError
from xmdd.support.progress import listening

Item = TypeVar("Item")
Result = TypeVar("Result")

_FEWEST_CHUNKS = 128
"""Items share a chunk only where this many chunks remain to keep the workers busy."""


class WorkerError(XmddError):
    """The executor lost an item, as it does when the system kills a worker."""


@dataclass(eq=False, repr=False)
class _Chunk(Generic[Item, Result]):
    """Items that travel together. As a callable, it keeps Dask from searching them for tasks."""

    work: Callable[[Item], Result]
    items: dict[int, Item]

    def __call__(self) -> list[tuple[int, Result | XmddError]]:
        return [(place, attempt(self.work, item)) for place, item in self.items.items()]

    def __dask_tokenize__(self) -> bytes:
        """Dask would hash the content, slowly, and might reuse the result for a changed file."""
        return os.urandom(16)


def attempt(work: Callable[[Item], Result], item: Item) -> Result | XmddError:
    """The result of the work, or its failure as an error that can cross processes.

    >>> attempt(int, "one")
    XmddError("ValueError: invalid literal for int() with base 10: 'one'")
    """
    try:
        with listening(None):
            return work(item)
    except XmddError as error:
        # The frames would keep all the failed work in memory.
        error.__context__ = error.__cause__ = None
        return error.with_traceback(None)
    except Exception as error:
        return XmddError(_described(error))


def map_unordered(
    work: Callable[[Item], Result],
    items: Sequence[Item],
    executor: Executor | None,
    share: Callable[[Item], float] = lambda item: 1,
) -> Iterator[tuple[int, Result | XmddError]]:
    """Yield the index of each item with its result or its error, as soon as `work` ends on it.

    With no `executor`, the work is done here, in order. Items are sent in chunks, and `share(item)`
    is the fraction of a chunk that one fills.

    >>> list(map_unordered(len, ["ab", "c"], executor=None))
    [(0, 2), (1, 1)]
    """
    if executor is None:
        return ((place, attempt(work, item)) for place, item in enumerate(items))
    return map_with_retries(work, items, lambda _: nullcontext(executor), len(items), share)


def map_with_retries(
    work: Callable[[Item], Result],
    items: Sequence[Item],
    open_executor: Callable[[int], AbstractContextManager[Executor]],
    workers: int,
    share: Callable[[Item], float] = lambda item: 1,
) -> Generator[tuple[int, Result | XmddError], None, None]:
    """As `map_unordered`, but items that are lost with a worker are tried again.

    Each round calls `open_executor` with its number of chunks. A worker's death takes other items
    with it, so the first `workers` lost ones are each tried alone. Only an item that is lost alone
    gives a `WorkerError`.
    """
    rounds = [list(_chunks(items, share))] if items else []
    while rounds:
        chunks = rounds.pop()
        with open_executor(len(chunks)) as executor:
            lost = yield from _deliver([_Chunk(work, chunk) for chunk in chunks], executor)
        if sum(map(len, chunks)) == 1:
            for place, cause in lost.items():
                message = f"the worker was lost ({_described(cause)}); it may have lacked memory"
                yield place, WorkerError(message)
        else:
            # The earliest of the lost items were running, so they are the suspects.
            singles = [{place: items[place]} for place in sorted(lost)]
            rounds += filter(None, [singles[workers:], *([each] for each in singles[:workers])])


def _chunks(items: Sequence[Item], share: Callable[[Item], float]) -> Iterator[dict[int, Item]]:
    most = len(items) // _FEWEST_CHUNKS
    chunk: dict[int, Item] = {}
    filled = 0.0
    for place, item in enumerate(items):
        filled += share(item)
        if chunk and (filled > 1 or len(chunk) >= most):
            yield chunk
            chunk, filled = {}, share(item)
        chunk[place] = item
    yield chunk


def _deliver(
    chunks: list[_Chunk[Item, Result]], executor: Executor
) -> Generator[tuple[int, Result | XmddError], None, dict[int, Exception]]:
    """Yield the outcomes that arrive, and return why each other place was lost."""
    pending: dict[Future[list[tuple[int, Result | XmddError]]], _Chunk[Item, Result]] = {}
    lost: dict[int, Exception] = {}
    try:
        for chunk in chunks:
            try:
                pending[executor.submit(chunk)] = chunk
            except Exception as cause:
                lost |= dict.fromkeys(chunk.items, cause)
        for future in as_completed(pending):
            chunk = pending.pop(future)
            try:
                outcomes = future.result()
            except Exception as cause:
                lost |= dict.fromkeys(chunk.items, cause)
            else:
                yield from outcomes
    finally:
        for future in pending:
            future.cancel()
    return lost


def _described(error: Exception) -> str:
    return f"{type(error).__name__}: {error}".removesuffix(": ")
