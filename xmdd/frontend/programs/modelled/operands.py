"""NumPy's arrays of integers: their numbers, read and written.

The real array keeps its shape, its type and the memory that it shares with its views. NumPy itself
is asked for those, on *blanks*: arguments in which each symbol is some plain value. The numbers are
then moved by the same function, in an array of objects.
"""

import sys
from collections.abc import Callable
from typing import Any, NamedTuple

from xmdd.frontend.arithmetic import operations as op
from xmdd.frontend.arithmetic.values import Number, Value, word_bounds
from xmdd.frontend.programs.modelled import integers
from xmdd.frontend.programs.modelled.natives import made
from xmdd.frontend.programs.modelled.plain import depends, settled
from xmdd.frontend.programs.tracing.cells import located, reinterpreted
from xmdd.frontend.programs.tracing.contents import cells_of, is_array
from xmdd.frontend.programs.tracing.intrinsics import type_of
from xmdd.frontend.programs.tracing.signals import Unmodelled, natively
from xmdd.frontend.programs.tracing.symbols import (
    Symbol,
    is_integer,
    kinds_of,
    numpy_word,
    symbol,
)
from xmdd.frontend.programs.tracing.trace import current

Model = Callable[..., Any]


class Operand(NamedTuple):
    """An integer, an array or nested lists, as NumPy would take them."""

    blank: Any
    numbers: Any
    """An array of objects."""
    kind: type
    """That of an item. A lone int of Python's stays one, as it takes the other operand's type."""


def numpy() -> Any:
    """The module, which the program has imported."""
    return sys.modules["numpy"]


def quietly(function: Any, /, *arguments: Any, **keywords: Any) -> Any:
    """Run NumPy on blanks, whose values mean nothing, and so deserve no warning."""
    if depends(keywords.values()) or keywords.get("out") is not None or "where" in keywords:
        raise Unmodelled
    with numpy().errstate(all="ignore"):
        return natively(function, *arguments, **keywords)


def operand(value: Any, is_weak: bool = False) -> Operand:
    """A value as a blank and its numbers. An int `is_weak` if another operand gives it a type."""
    if is_integer(value):
        kind, number = type_of(value), integers.number(value)
        numbers = [number] if is_weak else _of_default_type([(number, kind)])
        return Operand(kind(1), object_array(numbers, ()), kind)
    if is_array(value):
        return Operand(value, numbers_in(value), kind_of(value))
    blank = natively(numpy().array, blanks_of(value))
    if blank.size and (blank.dtype == object or not numpy_word(blank.dtype.type)):
        raise Unmodelled
    return Operand(
        blank, object_array(_of_default_type(leaves_of(value)), blank.shape), blank.dtype.type
    )


def _of_default_type(items: list[tuple[Number, type]]) -> list[Number]:
    """The numbers of these items. An int that is too large gets another type than its blank."""
    most = word_bounds(8 * numpy().dtype(int).itemsize, True)
    ints = [number for number, kind in items if kind is int]
    if current().decide(op.any_of([integers.is_outside(number, *most) for number in ints])):
        raise Unmodelled
    return [op.narrowed(number, *most) if kind is int else number for number, kind in items]


def kind_of(array: Any) -> type:
    """The type of an array's items. An array of objects must hold Python's ints."""
    return int if array.dtype == object else array.dtype.type


def blanks_of(value: Any) -> Any:
    """Nested lists with a plain value of the same type for each symbol."""
    if type(value) in (list, tuple):
        return [blanks_of(each) for each in (settled(value) if type(value) is list else value)]
    if type(value) is Symbol:
        return type_of(value)(1)
    if is_array(value) or not depends([value]):
        return value
    raise Unmodelled


def leaves_of(value: Any) -> list[tuple[Number, type]]:
    """The numbers in nested lists and arrays, in order, each with its type."""
    if is_array(value):
        return [(number, kind_of(value)) for number in numbers_in(value).flat]
    if type(value) in (list, tuple, range):
        return [leaf for each in value for leaf in leaves_of(each)]
    return [(integers.number(value), type_of(value))]


def object_array(numbers: list[Any], shape: tuple[int, ...]) -> Any:
    """An array of this shape that holds these numbers as objects."""
    current().charge(20 + len(numbers))
    return numpy().fromiter(numbers, object, len(numbers)).reshape(shape)


def numbers_in(array: Any) -> Any:
    """An array's numbers, in an array of objects."""
    hidden = current().memory.hidden
    if not depends([array]):
        if array.dtype != object and not numpy_word(array.dtype.type):
            raise Unmodelled
        cells = (array.astype(int) if array.dtype.kind == "b" else array).ravel().tolist()
    elif (place := located(array)) and id(place[0]) in hidden:
        cells = [hidden[id(place[0])][at] for at in place[1].ravel().tolist()]
    elif (numbers := reinterpreted(array, hidden)) is not None:
        return object_array(numbers, array.shape)
    else:
        cells = array.ravel().tolist() if array.dtype == object else [None]
    if not all(kinds_of(cell).keys() == {int} for cell in cells):
        raise Unmodelled
    return object_array([integers.number(cell) for cell in cells], array.shape)


def filled(blank: Any, numbers: Any) -> Any:
    """NumPy's result on blanks, a new array or a scalar, with these numbers in it instead."""
    if not is_array(blank):
        if not is_integer(blank):
            raise Unmodelled
        (number,) = numpy().asarray(numbers, object).flat
        return symbol(integers.cast(number, type(blank)), type(blank))
    place = located(blank)
    if place is None:
        raise Unmodelled
    made(blank)
    kind, numbers = kind_of(blank), numpy().broadcast_to(numbers, blank.shape)
    store(*place, [integers.cast(number, kind) for number in numbers.flat])
    return blank


def store(owner: Any, places: Any, numbers: list[Number]) -> None:
    """Write numbers to these places among the cells of an array that owns its memory."""
    trace = current()
    trace.charge(20 + len(numbers))
    trace.before_write(owner)
    hidden, pairs = trace.memory.hidden, zip(places.ravel().tolist(), numbers, strict=True)
    if id(owner) not in hidden and any(isinstance(number, Value) for number in numbers):
        hidden[id(owner)] = cells_of(owner, hidden)
    cells = hidden[id(owner)] if id(owner) in hidden else owner.ravel("K")
    for place, number in pairs:
        cells[place] = symbol(number)


def converted(value: Any, dtype: Any) -> Any:
    """A value's numbers as they enter an array. Another array's wrap around; others must fit."""
    if is_array(value) and not dtype.hasobject and value.dtype != object:
        numbers = numbers_in(value)
        return object_array([integers.cast(n, dtype.type) for n in numbers.flat], numbers.shape)
    shape, word = natively(numpy().shape, blanks_of(value)), numpy_word(dtype.type)
    numbers = []
    for number, kind in leaves_of(value):
        if not word and not (dtype.hasobject and (kind is int or is_array(value))):
            raise Unmodelled
        if word and word != (1, False):
            span = word_bounds(*word)
            if kind is not int and word[1] and current().decide(integers.is_outside(number, *span)):
                raise Unmodelled
            number = integers.within(number, span, OverflowError) if kind is int else number
        numbers.append(integers.cast(number, dtype.type))
    return object_array(numbers, shape)


def tolist(array: Any, kind: type | None = None) -> Any:
    """An array as nested lists of Python's integers, or of those of a `kind`."""
    kind = kind or (bool if array.dtype.kind == "b" else int)

    def nested(part: Any) -> Any:
        return made([nested(each) for each in part]) if type(part) is list else symbol(part, kind)

    return nested(numbers_in(array).tolist())
