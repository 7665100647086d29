"""A program's values under a condition: their truth, and the one of two that it picks."""

from collections.abc import Callable
from typing import Any

from xmdd.frontend.arithmetic import operations as op
from xmdd.frontend.arithmetic.selection import choose
from xmdd.frontend.arithmetic.values import Number
from xmdd.frontend.programs.symbols import Symbol, is_bool, number_of, symbol
from xmdd.frontend.programs.trace import Interruption


class Unmergeable(Interruption):
    """Two values differ in more than their numbers, so that no one value can stand for both."""


def truth_of(value: Any) -> Number:
    """`bool(value)`, as a number."""
    return op.is_nonzero(value.number) if isinstance(value, Symbol) else int(bool(value))


def merged(
    truth: Number, a: Any, b: Any, others: Callable[[Number, Any, Any], Any] | None = None
) -> Any:
    """`a if truth else b`, for numbers and tuples. Any other values are left to `others`."""
    if a is b or isinstance(truth, int):
        return a if truth else b
    first, second = number_of(a), number_of(b)
    if first is not None and second is not None:
        return symbol(choose(truth, first, second), is_bool(a) and is_bool(b))
    if type(a) is type(b):
        if isinstance(a, tuple) and len(a) == len(b):
            items = [merged(truth, *pair, others) for pair in zip(a, b, strict=True)]
            return getattr(a, "_make", tuple)(items)
        if isinstance(a, str | bytes | range) and a == b:
            return a
    return (others or merged_copies)(truth, a, b)


def merged_copies(truth: Number, a: Any, b: Any) -> Any:
    """A new list or dict with the merged items of two."""
    if isinstance(a, list) and isinstance(b, list) and len(a) == len(b):
        return [merged(truth, *pair) for pair in zip(a, b, strict=True)]
    if isinstance(a, dict) and isinstance(b, dict) and a.keys() == b.keys():
        return {key: merged(truth, a[key], b[key]) for key in a}
    raise Unmergeable
