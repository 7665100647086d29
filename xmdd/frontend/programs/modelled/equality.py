"""Equality and identity of values that need none of the user's code to be compared."""

from types import BuiltinFunctionType, FunctionType, NoneType
from typing import Any

from xmdd.frontend.arithmetic import operations as op
from xmdd.frontend.arithmetic.values import Number
from xmdd.frontend.programs.modelled.integers import is_outside, number
from xmdd.frontend.programs.modelled.plain import codes_of, settled
from xmdd.frontend.programs.tracing.contents import is_array
from xmdd.frontend.programs.tracing.intrinsics import class_attribute, type_of
from xmdd.frontend.programs.tracing.signals import KeepApart, Refusal, Unmodelled
from xmdd.frontend.programs.tracing.symbols import (
    Digits,
    Row,
    Symbol,
    Text,
    is_integer,
    kinds_of,
    number_of,
    numpy_word,
)
from xmdd.frontend.programs.tracing.trace import current

_SHARED_INTS = (-5, 256)
"""Python keeps one object for each of these, so that `is` compares their values."""
_UNIQUE = (NoneType, FunctionType, BuiltinFunctionType, type)
_FAMILIES = (int, str, bytes, tuple, list, dict)
"""Values of two of these never equal each other, unless a subclass says so."""


def are_equal(a: Any, b: Any) -> Number:
    """`a == b`, for integers, text, bytes, and the lists, tuples and dicts of those."""
    first, second = _family(a), _family(b)
    if first is not second:
        if {first, second} & {list, tuple} and any(map(numpy_word, kinds_of(a) | kinds_of(b))):
            raise Unmodelled  # NumPy compares its number with each item.
        return 0
    if first is int:
        return current().tested(op.is_equal(number(a), number(b)))
    if first is object:
        return int(a is b)
    if first is dict:
        if dict.keys(a) != dict.keys(b):
            return 0
        return op.all_of([are_equal(item, dict.get(b, key)) for key, item in dict.items(a)])
    if first is str or first is bytes:
        x, y = codes_of(a), codes_of(b)
        return current().tested(op.all_of(map(op.is_equal, x, y))) if len(x) == len(y) else 0
    if first is list:
        a, b = settled(a), settled(b)
    x, y = list(first.__iter__(a)), list(first.__iter__(b))
    return current().tested(op.all_of(map(are_equal, x, y))) if len(x) == len(y) else 0


def _family(value: Any) -> Any:
    """The type by whose rules a value is compared; `object` for one that equals itself alone."""
    kind = type(value)
    if kind is int or kind is Symbol:
        return int
    if kind in (Row, Text, Digits):
        return type_of(value)
    if kind in _UNIQUE or kind is bytearray:
        return bytes if kind is bytearray else object
    method = class_attribute(kind, "__eq__")
    for family in _FAMILIES:
        if method is family.__eq__:
            return family
    if is_integer(value):
        return int
    raise Unmodelled


def are_same(a: Any, b: Any) -> Number:
    """`a is b`."""
    trace = current()
    if a is b:
        return 1
    if type(a) is Symbol or type(b) is Symbol:
        return _are_same_integers(a, b) if is_integer(a) and is_integer(b) else 0
    if is_array(a) and is_array(b) and any(map(trace.aliases.is_stand_in, (a, b))):
        raise KeepApart(type(a))
    is_same = trace.aliases.are_same(a, b)
    if {type(a), type(b)} & {Row, Text, Digits} and type_of(a) is type_of(b):
        is_open = op.all_of([are_equal(a, b), op.is_false(is_same)])
        trace.fail_if(is_open, Refusal, _IDENTITY_OF_VALUES)
    return trace.tested(is_same)


def _are_same_integers(a: Any, b: Any) -> Number:
    trace, first, second = current(), kinds_of(a), kinds_of(b)
    x = number_of(a)
    assert x is not None
    is_equal, cases = trace.tested(op.is_equal(x, number(b))), []
    for kind in (each for each in first if each in second):
        cases.append(op.all_of([first[kind], second[kind], is_equal]))
        if kind is not bool and numpy_word(kind) != (1, False):
            is_unshared = is_outside(x, *_SHARED_INTS) if kind is int else 1
            trace.fail_if(op.all_of([cases[-1], is_unshared]), Refusal, _IDENTITY_OF_VALUES)
    return op.any_of(cases)


_IDENTITY_OF_VALUES = (
    "Python does not say whether two equal numbers or strings are one object; use == for is"
)
