"""Finds the objects that can be reached from some values."""

import gc
import sys
from collections.abc import Container, Iterable
from types import BuiltinFunctionType, CodeType, FunctionType, ModuleType, NoneType
from typing import Any

from xmdd.frontend.programs.tracing.contents import Hidden, instance_dict
from xmdd.frontend.programs.tracing.symbols import (
    Cursor,
    Digits,
    Generator,
    Partial,
    Range,
    Row,
    Symbol,
    Text,
    is_numpy,
)

ATOMS = frozenset({int, bool, str, bytes, float, complex, range, NoneType, CodeType})
"""The types whose values hold nothing, and never change."""
_LEAVES = frozenset({Symbol, Row, Digits, Text, Range})


def reachable(
    roots: Iterable[Any], hidden: Hidden, born: Container[int]
) -> tuple[dict[int, Any], int]:
    """By id, the roots and all that they hold, but for atoms; and the references followed.

    The walk does not enter a module or a function's globals, nor a class unless its id is in
    `born`. What the trace has written there must be among the roots.
    """
    found: dict[int, Any] = {}
    pending, work = list(roots), 0
    while pending:
        work += len(pending)
        fresh = {id(each): each for each in pending if type(each) not in ATOMS}
        pending = []
        for key, value in fresh.items():
            if key not in found:
                found[key] = value
                pending += _held(value, born)
                if key in hidden:
                    pending += hidden[key]
    return found, work


def _held(value: Any, born: Container[int]) -> Iterable[Any]:
    kind = type(value)
    if kind is list or kind is tuple:
        return value  # type: ignore[no-any-return]
    if kind in _LEAVES or issubclass(kind, ModuleType):
        return ()
    if kind is Generator:
        return (*value.slots, *value.stack)
    if kind is Cursor or kind is Partial:
        return (value.items if kind is Cursor else value.value,)
    if kind is FunctionType:
        return value.__closure__, value.__defaults__, value.__kwdefaults__, vars(value)
    if kind is BuiltinFunctionType:
        return (value.__self__,)
    if issubclass(kind, type):
        return (*vars(value).values(), *value.__bases__) if id(value) in born else ()
    return (*gc.get_referents(value), instance_dict(value), *_held_by_numpy(value))


def _held_by_numpy(value: Any) -> Iterable[Any]:
    """NumPy does not tell the garbage collector what its objects hold."""
    if not any(map(is_numpy, type(value).__mro__)):
        return ()
    numpy = sys.modules["numpy"]
    if isinstance(value, numpy.ndarray):
        return value.base, *(numpy.asarray(value).flat if value.dtype == object else ())
    return (value.base,) if isinstance(value, numpy.flatiter | numpy.void) else ()
