"""The iterators of `itertools`, so that a path can take back its steps through one."""

import operator
from collections.abc import Iterable, Iterator
from typing import Any

from xmdd.frontend.programs.tracing.intrinsics import MISSING

_END = object()
"""A default for `next`, which would take `MISSING` for none."""


def chain(*iterables: Iterable[Any]) -> Iterator[Any]:
    return from_iterable(iterables)


def from_iterable(iterables: Iterable[Any], /) -> Iterator[Any]:
    return (item for iterable in iterables for item in iterable)


def count(start: Any = 0, step: Any = 1) -> Iterator[Any]:
    while True:
        yield start
        start = start + step


def repeat(object: Any, times: Any = MISSING) -> Iterator[Any]:
    return (object for _ in (count() if times is MISSING else range(times)))


def cycle(items: Iterable[Any], /) -> Iterator[Any]:
    return _cycled(iter(items))


def _cycled(items: Iterator[Any]) -> Iterator[Any]:
    seen = []
    for item in items:
        seen.append(item)
        yield item
    while seen:
        for item in seen:
            yield item


def islice(items: Iterable[Any], /, *ends: Any) -> Iterator[Any]:
    span = slice(*ends)
    start, step = span.start or 0, 1 if span.step is None else span.step
    if start < 0 or step < 1 or (span.stop is not None and span.stop < 0):
        raise ValueError("indices for islice() must be None or integers that are not negative")
    return _sliced(iter(items), start, span.stop, step)


def _sliced(items: Iterator[Any], start: int, stop: int | None, step: int) -> Iterator[Any]:
    for place in count() if stop is None else range(max(start, stop)):
        item = next(items, _END)
        if item is _END:
            return
        if place >= start and (place - start) % step == 0:
            yield item


def accumulate(iterable: Iterable[Any], func: Any = None, *, initial: Any = None) -> Iterator[Any]:
    items = iter(iterable) if initial is None else chain((initial,), iter(iterable))
    return _accumulated(items, operator.add if func is None else func)


def _accumulated(items: Iterator[Any], function: Any) -> Iterator[Any]:
    total = MISSING
    for item in items:
        total = item if total is MISSING else function(total, item)
        yield total


def compress(data: Iterable[Any], selectors: Iterable[Any]) -> Iterator[Any]:
    return (item for item, is_taken in zip(data, selectors, strict=False) if is_taken)


def filterfalse(test: Any, items: Iterable[Any], /) -> Iterator[Any]:
    return (item for item in items if not (item if test is None else test(item)))


def starmap(function: Any, rows: Iterable[Any], /) -> Iterator[Any]:
    return (function(*row) for row in rows)


def takewhile(test: Any, items: Iterable[Any], /) -> Iterator[Any]:
    return _while(test, iter(items), True)


def dropwhile(test: Any, items: Iterable[Any], /) -> Iterator[Any]:
    return _while(test, iter(items), False)


def _while(test: Any, items: Iterator[Any], takes_start: bool) -> Iterator[Any]:
    is_at_start = True
    for item in items:
        is_at_start = is_at_start and bool(test(item))
        if is_at_start == takes_start:
            yield item
        elif takes_start:
            return


def pairwise(items: Iterable[Any], /) -> Iterator[Any]:
    return _paired(iter(items))


def _paired(items: Iterator[Any]) -> Iterator[Any]:
    last = MISSING
    for item in items:
        if last is not MISSING:
            yield last, item
        last = item


def batched(iterable: Iterable[Any], n: int, *, strict: bool = False) -> Iterator[Any]:
    if n < 1:
        raise ValueError("n must be at least one")
    return _batches(iter(iterable), n, strict)


def _batches(items: Iterator[Any], size: int, strict: bool) -> Iterator[Any]:
    while batch := tuple(islice(items, size)):
        if strict and len(batch) < size:
            raise ValueError("batched(): incomplete batch")
        yield batch


def zip_longest(*iterables: Iterable[Any], fillvalue: Any = None) -> Iterator[Any]:
    return _zipped_to_the_end([iter(iterable) for iterable in iterables], fillvalue)


def _zipped_to_the_end(iterators: list[Iterator[Any]], filler: Any) -> Iterator[Any]:
    while True:
        row = [next(iterator, _END) for iterator in iterators]
        if all(item is _END for item in row):
            return
        yield tuple([filler if item is _END else item for item in row])
