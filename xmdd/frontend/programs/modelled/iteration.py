"""Iterators: `iter`, `next`, a generator's methods, and the built-ins that make one."""

import itertools
from collections import OrderedDict, deque
from collections.abc import Callable, Iterator
from typing import Any

from xmdd.frontend.programs.interpreted import builtins, protocols
from xmdd.frontend.programs.interpreted import itertools as lazy
from xmdd.frontend.programs.modelled.cursors import VIEWS, cursor_of, items_of, replay, short_range
from xmdd.frontend.programs.modelled.plain import depends
from xmdd.frontend.programs.tracing.contents import is_python_class
from xmdd.frontend.programs.tracing.intrinsics import MISSING, class_attribute, type_of
from xmdd.frontend.programs.tracing.signals import (
    Finished,
    Invoke,
    Raised,
    Refusal,
    Resume,
    Unmodelled,
    natively,
)
from xmdd.frontend.programs.tracing.symbols import (
    NULL,
    Generator,
    Proxy,
    Range,
    is_numpy,
)

_SLOT = type(list.__iter__)


def is_lazy(value: Any) -> bool:
    """Whether a value is an iterable that only interpreted code can run through."""
    kind = type(value)
    if kind is Generator or kind is Range:
        return True
    if isinstance(value, Proxy | str | bytes) or class_attribute(kind, "__bytes__") is not NULL:
        return False
    is_iterable = any(
        class_attribute(kind, name) is not NULL for name in ("__iter__", "__getitem__")
    )
    return is_iterable and (is_python_class(kind) or isinstance(value, Iterator))


def iterate(value: Any) -> Any:
    """What a `for` loop holds: a cursor, or else an iterator."""
    return short_range(value) or cursor_of(value) or iterator_of(value)


def iterator_of(value: Any, sentinel: Any = MISSING, /) -> Any:
    """`iter`."""
    if sentinel is not MISSING:
        return Invoke(builtins.until, (value, sentinel))
    if type(value) is Generator:
        return value
    if type(value) is Range:
        return Invoke(builtins.counted, (value.start, value.stop, value.step))
    if cursor := cursor_of(value):
        return Invoke(builtins.each, (cursor,))
    kind = type_of(value)
    if class_attribute(kind, "__iter__") is not NULL:
        is_own = (
            isinstance(value, Iterator) and class_attribute(kind, "__iter__").__class__ is _SLOT
        )
        return value if is_own else Invoke(protocols.called, (value, "__iter__"))
    if class_attribute(kind, "__getitem__") is NULL or is_numpy(kind):
        raise Raised(TypeError(f"{kind.__name__!r} object is not iterable"))
    return Invoke(protocols.by_index, (value,))


def next_item(iterator: Any) -> Any:
    """The next item for a loop, a `Finished` or a `Skipped`."""
    if type(iterator) is Generator:
        return Resume(iterator, may_skip=True)
    return Invoke(protocols.next_or, (iterator, finished))


def finished(value: Any) -> Finished:
    """The end of an iterator, for interpreted code to return."""
    return Finished(value)


def sent(receiver: Any, value: Any) -> Any:
    """The next item for a `yield from`, or a `Finished`."""
    if type(receiver) is Generator:
        return Resume(receiver, value)
    if value is not None:
        raise Refusal("a value is sent to an iterator that is no generator; use a generator")
    return Invoke(protocols.next_or, (receiver, finished))


def _arranged(function: Any, pools: int | None) -> Callable[..., Any]:
    """An iterator of `itertools` that copies its `pools` first, and never looks at their items."""

    def model(*arguments: Any, **keywords: Any) -> Any:
        rows = [items_of(each) for each in arguments[:pools]]
        options = [*arguments[len(rows) :], *keywords.values()]
        if depends(options):
            raise Unmodelled
        arrangements = natively(function, *rows, *arguments[len(rows) :], **keywords)
        return Invoke(builtins.each, (replay(arrangements),))

    return model


def _next(iterator: Any, default: Any = MISSING, /) -> Any:
    if class_attribute(type_of(iterator), "__next__") is NULL:
        raise Raised(TypeError(f"{type_of(iterator).__name__!r} object is not an iterator"))
    if type(iterator) is Generator and default is MISSING:
        return _send(iterator, None)
    if type(iterator) is Generator:
        return Invoke(builtins.next_, (iterator, default))
    return Invoke(protocols.then, (protocols.next_or, _or_default(default), iterator, finished))


def _or_default(default: Any) -> Callable[[Any], Any]:
    def result(item: Any) -> Any:
        if type(item) is Finished and default is MISSING:
            raise Raised(StopIteration() if item.value is None else StopIteration(item.value))
        return default if type(item) is Finished else item

    return result


def _send(generator: Any, value: Any, thrown: Any = None) -> Any:
    if type(generator) is not Generator:
        raise Unmodelled
    return Invoke(protocols.then, (_resumed, _or_default(MISSING), generator, value, thrown))


def _resumed(generator: Generator, value: Any, thrown: Any) -> Resume:
    return Resume(generator, value, thrown)


def _throw(generator: Any, error: Any, value: Any = None, traceback: Any = None) -> Any:
    thrown = value if isinstance(value, BaseException) else error
    return _send(
        generator, None, thrown() if isinstance(thrown, type) and value is None else thrown
    )


def _close(generator: Any) -> Any:
    if type(generator) is not Generator:
        raise Unmodelled
    return Invoke(protocols.closed, (generator,))


def _reversed(value: Any, /) -> Any:
    kind = type(value)
    if kind is range:
        return iterator_of(value[::-1])
    if kind is Range:
        return Invoke(builtins.counted_back, (value.start, value.step, value))
    if kind in (dict, OrderedDict, *VIEWS):
        return iterator_of(items_of(value)[::-1])
    method = class_attribute(type_of(value), "__reversed__")
    if method is not NULL and method not in (list.__reversed__, deque.__reversed__):
        return Invoke(protocols.called, (value, "__reversed__"))
    if class_attribute(type_of(value), "__getitem__") is NULL:
        raise Raised(TypeError(f"{type_of(value).__name__!r} object is not reversible"))
    return Invoke(builtins.reversed_, (value,))


def _as_base(kind: type) -> Callable[[Any], Any]:
    return lambda value: (
        iterator_of(value)
        if type_of(value) is kind
        else Invoke(builtins.each, (cursor_of(value, kind),))
    )


def interpreting(function: Any, *leading: Any) -> Callable[..., Invoke]:
    """The model that hands a call to an interpreted function, after some leading arguments."""
    return lambda *arguments, **keywords: Invoke(function, (*leading, *arguments), keywords)


_LAZY = (
    *("accumulate", "batched", "chain", "compress", "count", "cycle", "dropwhile", "filterfalse"),
    *("islice", "pairwise", "repeat", "starmap", "takewhile", "zip_longest"),
)
_ARRANGEMENTS = ("combinations", "combinations_with_replacement", "permutations")

ALWAYS: dict[str, Callable[..., Any]] = {
    "iter": iterator_of,
    "next": _next,
    "reversed": _reversed,
    **{
        name: interpreting(getattr(builtins, f"{name}_"))
        for name in ("all", "any", "enumerate", "filter", "map", "zip")
    },
    "functools.reduce": interpreting(builtins.reduce),
    **{f"itertools.{name}": interpreting(getattr(lazy, name)) for name in _LAZY},
    "itertools.chain.from_iterable": interpreting(lazy.from_iterable),
    "itertools.product": _arranged(itertools.product, None),
    **{f"itertools.{name}": _arranged(getattr(itertools, name), 1) for name in _ARRANGEMENTS},
    **{
        f"{kind.__name__}.__iter__": _as_base(kind)
        for kind in (list, tuple, dict, set, frozenset, str, bytes, bytearray, range)
    },
    "collections.OrderedDict.__iter__": _as_base(OrderedDict),
    "generator.__iter__": lambda generator: generator,
    "generator.__next__": lambda generator: _send(generator, None),
    "generator.send": lambda generator, value: _send(generator, value),
    "generator.throw": _throw,
    "generator.close": _close,
}
