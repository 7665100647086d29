"""Recursion as deep as a diagram, without the interpreter's stack."""

from collections.abc import Generator
from typing import Any, TypeAlias, TypeVar

T = TypeVar("T")

Recursive: TypeAlias = Generator[Any, Any, T]
"""A function that writes `result = yield call(...)` in place of a recursive call."""


def run(call: Recursive[T]) -> T:
    """Drive a `Recursive` function to its result.

    >>> def total(n):
    ...     return n and n + (yield total(n - 1))
    >>> run(total(10_000))
    50005000
    """
    stack = [call]
    result: Any = None
    while stack:
        try:
            stack.append(stack[-1].send(result))
            result = None
        except StopIteration as finished:
            stack.pop()
            result = finished.value
    outcome: T = result
    return outcome
