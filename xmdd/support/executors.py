"""Runs one function on many items, here or on an executor, so that no failure loses another."""

import os
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import Executor, Future, as_completed
from dataclasses import dataclass
from typing import Generic, TypeVar

from xmdd.errors import XmddError
from xmdd.support.progress import listening

Item = TypeVar("Item")
Result = TypeVar("Result")

_FEWEST_PARCELS = 128
"""Items share a parcel only where this many parcels remain to keep the workers busy."""


class WorkerError(XmddError):
    """The executor lost an item, as it does when the system kills a worker."""


@dataclass(eq=False, repr=False)
class _Parcel(Generic[Item, Result]):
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


def spread(
    work: Callable[[Item], Result],
    items: Sequence[Item],
    executor: Executor | None,
    share: Callable[[Item], float] = lambda item: 1,
) -> Iterator[tuple[int, Result | XmddError]]:
    """Each item's place and outcome, as it ends. `share` is how much of a parcel an item fills.

    >>> list(spread(len, ["ab", "c"], executor=None))
    [(0, 2), (1, 1)]
    """
    if executor is None:
        yield from ((place, attempt(work, item)) for place, item in enumerate(items))
        return
    parcels = [_Parcel(work, group) for group in _groups(items, share)]
    while parcels:
        lost: list[tuple[_Parcel[Item, Result], Exception]] = []
        yield from _deliver(parcels, executor, lost)
        parcels = []
        for parcel, cause in lost:
            if len(parcel.items) > 1:
                # One at a time, only the item that was at fault fails again.
                parcels += (_Parcel(work, dict([entry])) for entry in parcel.items.items())
            else:
                message = f"the worker was lost ({_described(cause)}); it may have lacked memory"
                yield next(iter(parcel.items)), WorkerError(message)


def _groups(items: Sequence[Item], share: Callable[[Item], float]) -> Iterator[dict[int, Item]]:
    most = len(items) // _FEWEST_PARCELS
    group: dict[int, Item] = {}
    filled = 0.0
    for place, item in enumerate(items):
        filled += share(item)
        if group and (filled > 1 or len(group) >= most):
            yield group
            group, filled = {}, share(item)
        group[place] = item
    if group:
        yield group


def _deliver(
    parcels: list[_Parcel[Item, Result]],
    executor: Executor,
    lost: list[tuple[_Parcel[Item, Result], Exception]],
) -> Iterator[tuple[int, Result | XmddError]]:
    pending: dict[Future[list[tuple[int, Result | XmddError]]], _Parcel[Item, Result]] = {}
    try:
        for parcel in parcels:
            try:
                pending[executor.submit(parcel)] = parcel
            except Exception as cause:
                lost.append((parcel, cause))
        for future in as_completed(pending):
            parcel = pending.pop(future)
            try:
                outcomes = future.result()
            except Exception as cause:
                lost.append((parcel, cause))
            else:
                yield from outcomes
    finally:
        for future in pending:
            future.cancel()


def _described(error: Exception) -> str:
    return f"{type(error).__name__}: {error}".removesuffix(": ")
