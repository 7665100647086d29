"""NumPy's arrays of integers: making, indexing and rearranging them.

The real array keeps its shape, its type and the memory that it shares with its views. NumPy itself
is asked for those, on *blanks*: arguments in which each symbol is some plain value. The numbers are
then moved by the same function, in an array of objects.
"""

import sys
from collections.abc import Callable
from typing import Any, NamedTuple

from xmdd.frontend.arithmetic import operations as op
from xmdd.frontend.arithmetic.selection import choose
from xmdd.frontend.arithmetic.values import Number, Value, bounds, word_bounds
from xmdd.frontend.programs.modelled import integers
from xmdd.frontend.programs.modelled.codes import array_bytes, joined
from xmdd.frontend.programs.modelled.natives import made
from xmdd.frontend.programs.modelled.plain import codes_of, depends, settled
from xmdd.frontend.programs.modelled.sequences import is_at, item_at
from xmdd.frontend.programs.tracing.cells import located
from xmdd.frontend.programs.tracing.contents import cells_of, is_array, owner_of
from xmdd.frontend.programs.tracing.intrinsics import type_of
from xmdd.frontend.programs.tracing.signals import Unmodelled, natively
from xmdd.frontend.programs.tracing.symbols import (
    Symbol,
    is_always_bool,
    is_integer,
    kinds_of,
    numpy_word,
    row,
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


def operand(value: Any) -> Operand:
    """A value as a blank and its numbers."""
    if is_integer(value):
        kind = type_of(value)
        return Operand(kind(1), _objects([integers.number(value)], ()), kind)
    if is_array(value):
        return Operand(value, _numbers_in(value), kind_of(value))
    blank = natively(numpy().array, _blanks(value))
    if blank.size and (blank.dtype == object or not numpy_word(blank.dtype.type)):
        raise Unmodelled
    items = _leaves(value)
    # NumPy gives an int that is too large for its default type another type.
    most = word_bounds(8 * numpy().dtype(int).itemsize, True)
    ints = [number for number, kind in items if kind is int and isinstance(number, Value)]
    if current().decide(op.any_of([integers.is_outside(number, *most) for number in ints])):
        raise Unmodelled
    numbers = [
        op.narrowed(n, *most) if kind is int and isinstance(n, Value) else n for n, kind in items
    ]
    return Operand(blank, _objects(numbers, blank.shape), blank.dtype.type)


def kind_of(array: Any) -> type:
    """The type of an array's items. An array of objects must hold Python's ints."""
    return int if array.dtype == object else array.dtype.type


def _blanks(value: Any) -> Any:
    if type(value) in (list, tuple):
        return [_blanks(each) for each in (settled(value) if type(value) is list else value)]
    if type(value) is Symbol:
        return type_of(value)(1)
    if is_array(value) or not depends([value]):
        return value
    raise Unmodelled


def _leaves(value: Any) -> list[tuple[Number, type]]:
    """The numbers in nested lists and arrays, in order, each with its type."""
    if is_array(value):
        return [(number, kind_of(value)) for number in _numbers_in(value).flat]
    if type(value) in (list, tuple, range):
        return [leaf for each in value for leaf in _leaves(each)]
    return [(integers.number(value), type_of(value))]


def _objects(numbers: list[Any], shape: tuple[int, ...]) -> Any:
    current().charge(20 + len(numbers))
    return numpy().fromiter(numbers, object, len(numbers)).reshape(shape)


def _numbers_in(array: Any) -> Any:
    hidden = current().memory.hidden
    if not depends([array]):
        if array.dtype != object and not numpy_word(array.dtype.type):
            raise Unmodelled
        cells = (array.astype(int) if array.dtype.kind == "b" else array).ravel().tolist()
    elif (place := located(array)) and id(place[0]) in hidden:
        cells = [hidden[id(place[0])][at] for at in place[1].ravel().tolist()]
    else:
        cells = array.ravel().tolist() if array.dtype == object else [None]
    if not all(kinds_of(cell).keys() == {int} for cell in cells):
        raise Unmodelled
    return _objects([integers.number(cell) for cell in cells], array.shape)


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
    _store(*place, [integers.cast(number, kind) for number in numbers.flat])
    return blank


def _store(owner: Any, places: Any, numbers: list[Number]) -> None:
    trace = current()
    trace.charge(20 + len(numbers))
    trace.before_write(owner)
    hidden, pairs = trace.memory.hidden, zip(places.ravel().tolist(), numbers, strict=True)
    if id(owner) not in hidden and any(isinstance(number, Value) for number in numbers):
        hidden[id(owner)] = cells_of(owner, hidden)
    cells = hidden[id(owner)] if id(owner) in hidden else owner.ravel("K")
    for place, number in pairs:
        cells[place] = symbol(number)


def _get(array: Any, index: Any) -> Any:
    parts = index if type(index) is tuple else (index,)
    if not depends(parts):
        result = natively(array.__getitem__, index)
        is_view = is_array(result) and owner_of(result) is owner_of(array)
        if is_view or (id(owner_of(array)) not in current().memory.hidden and not depends([array])):
            return result if is_view or array.dtype == object else made(result)
        return filled(result, _numbers_in(array)[index])
    at = _first_symbolic(array, parts)
    if type(parts[at]) is Symbol:
        if array.ndim == 1 == len(parts):
            return item_at(tolist(array, kind_of(array)), parts[at])
        options = [(*parts[:at], each, *parts[at + 1 :]) for each in range(array.shape[at])]
        return item_at([_get(array, each) for each in options], parts[at])
    # An array of indices picks along the first axis.
    indices, numbers = operand(parts[0]), _numbers_in(array)
    if len(parts) > 1 or numpy_word(indices.kind) == (1, False) or not len(array):
        raise Unmodelled
    columns = [list(map(symbol, column)) for column in numbers.reshape(len(array), -1).T]
    picked = [item_at(column, symbol(each)) for each in indices.numbers.flat for column in columns]
    blank = array[numpy().zeros(indices.numbers.shape, int)]
    return filled(blank, _objects(list(map(integers.number, picked)), blank.shape))


def _first_symbolic(array: Any, parts: tuple[Any, ...]) -> int:
    """The axis of an index's first part that depends on the inputs."""
    at = next(place for place, part in enumerate(parts) if depends([part]))
    is_basic = all(type(part) is slice or is_integer(part) for part in parts[:at])
    is_mask = any(is_integer(part) and bool in kinds_of(part) for part in parts)
    if not is_basic or is_mask or at >= array.ndim or type(parts[at]) is slice:
        raise Unmodelled
    return at


def assign(array: Any, index: Any, value: Any) -> None:
    """`array[index] = value`."""
    place = located(array)
    if place is None or not array.flags.writeable:
        raise Unmodelled
    numbers = _converted(value, array.dtype)
    targets = _targets(place[1], index if type(index) is tuple else (index,))
    cells = cells_of(place[0], current().memory.hidden) if len(targets) > 1 else []
    changes = []
    for truth, places in targets:
        spread = numpy().empty(places.shape, object)
        natively(spread.__setitem__, ..., numbers)
        new = spread.ravel().tolist()
        if len(targets) > 1:
            olds = (integers.number(cells[at]) for at in places.flat)
            new = [choose(truth, number, old) for number, old in zip(new, olds, strict=True)]
        changes.append((places, new))
    for places, new in changes:
        _store(place[0], places, new)


def _targets(places: Any, parts: tuple[Any, ...]) -> list[tuple[Number, Any]]:
    """The cells that an index may name, each set of them with its condition."""
    if not depends(parts):
        return [(1, numpy().asarray(natively(places.__getitem__, parts)))]
    at = _first_symbolic(places, parts)
    length = places.shape[at]
    index = integers.within(integers.index(parts[at]), (-length, length - 1), IndexError)
    low, high = bounds(index)
    return [
        (op.all_of([is_at(index, each, length), truth]), cells)
        for each in dict.fromkeys(value % length for value in range(low, high + 1))
        for truth, cells in _targets(places, (*parts[:at], each, *parts[at + 1 :]))
    ]


def _converted(value: Any, dtype: Any) -> Any:
    """A value's numbers as they enter an array. Another array's wrap around; others must fit."""
    if is_array(value) and not dtype.hasobject:
        numbers = _numbers_in(value)
        return _objects([integers.cast(n, dtype.type) for n in numbers.flat], numbers.shape)
    shape, word = natively(numpy().shape, _blanks(value)), numpy_word(dtype.type)
    numbers = []
    for number, kind in _leaves(value):
        if not word and not (dtype.hasobject and (kind is int or is_array(value))):
            raise Unmodelled
        if word and word != (1, False):
            span = word_bounds(*word)
            if kind is not int and word[1] and current().decide(integers.is_outside(number, *span)):
                raise Unmodelled
            number = integers.within(number, span, OverflowError) if kind is int else number
        numbers.append(integers.cast(number, dtype.type))
    return _objects(numbers, shape)


def _made_from(name: str) -> Model:
    """`array`, `asarray` and their like."""

    def make(value: Any, dtype: Any = None, **options: Any) -> Any:
        blank = quietly(getattr(numpy(), name), _blanks(value), dtype, **options)
        if is_array(value) and owner_of(blank) is owner_of(value):
            return blank
        numbers = operand(value).numbers if dtype is None else _converted(value, blank.dtype)
        return filled(blank, numbers)

    return make


def _function(name: str) -> Any:
    prefix, _, method = name.rpartition(".")
    return getattr(numpy().ndarray if prefix else numpy(), method)


def _moving(name: str, takes_many: bool = False) -> Model:
    """A function that only moves the items of its first argument, or of each array in that."""

    def model(source: Any, /, *arguments: Any, **keywords: Any) -> Any:
        parts = [operand(each) for each in (source if takes_many else [source])]
        if depends(arguments) or (type(source) not in (list, tuple) and takes_many):
            raise Unmodelled
        blanks, numbers = ([part[field] for part in parts] for field in (0, 1))
        blank = quietly(
            _function(name), blanks if takes_many else blanks[0], *arguments, **keywords
        )
        pieces = blank if type(blank) is list else [blank]
        if is_array(source) and all(owner_of(each) is owner_of(source) for each in pieces):
            return made(blank) if type(blank) is list else blank
        if type(blank) is list or any(
            each in ("K", "A") for each in (*arguments, *keywords.values()) if type(each) is str
        ):
            raise Unmodelled
        if name.endswith("astype"):
            return filled(blank, numbers[0])
        keywords.pop("dtype", None)
        return filled(
            blank, _function(name)(numbers if takes_many else numbers[0], *arguments, **keywords)
        )

    return model


def _of_shape(name: str) -> Model:
    """A function that looks at its first argument's shape and type alone."""

    def model(source: Any, /, *arguments: Any, **keywords: Any) -> Any:
        if depends(arguments):
            raise Unmodelled
        return made(quietly(_function(name), _blanks(source), *arguments, **keywords))

    return model


def tolist(array: Any, kind: type | None = None) -> Any:
    """An array as nested lists of Python's integers, or of those of a `kind`."""
    kind = kind or (bool if array.dtype.kind == "b" else int)

    def nested(part: Any) -> Any:
        return made([nested(each) for each in part]) if type(part) is list else symbol(part, kind)

    return nested(_numbers_in(array).tolist())


def _item(value: Any) -> Any:
    (number,) = operand(value).numbers.flat
    is_bool = value.dtype.kind == "b" if is_array(value) else is_always_bool(value)
    return symbol(number, bool if is_bool else int)


def _from_buffer(buffer: Any, dtype: Any) -> Any:
    if type_of(buffer) is not bytes:
        raise Unmodelled
    codes, dtype = codes_of(buffer), numpy().dtype(dtype)
    blank, size = natively(numpy().frombuffer, bytes(len(codes)), dtype).copy(), dtype.itemsize
    if dtype.kind not in "iu":
        raise Unmodelled
    order = {"<": "little", ">": "big"}.get(dtype.byteorder, sys.byteorder)
    words = [joined(codes[at : at + size], order, False) for at in range(0, len(codes), size)]
    filled(blank, _objects(words, blank.shape)).flags.writeable = False
    return blank


_MOVING = (
    *("copy", "diag", "diagonal", "expand_dims", "flip", "fliplr", "flipud", "ravel", "repeat"),
    *("reshape", "roll", "rot90", "split", "squeeze", "swapaxes", "take", "tile", "transpose"),
    *("tril", "triu", "ndarray.astype", "ndarray.copy", "ndarray.diagonal", "ndarray.flatten"),
    *("ndarray.ravel", "ndarray.repeat", "ndarray.reshape", "ndarray.squeeze", "ndarray.swapaxes"),
    *("ndarray.take", "ndarray.transpose"),
)
_JOINING = ("column_stack", "concatenate", "hstack", "stack", "vstack")

ALWAYS: dict[str, Model] = {"numpy.ndarray.__getitem__": _get, "numpy.ndarray.__len__": len}
ON_SYMBOLS: dict[str, Model] = {
    **{f"numpy.{name}": _made_from(name) for name in ("array", "asarray", "ascontiguousarray")},
    "numpy.fromiter": lambda items, dtype: _made_from("array")(items, dtype),
    "numpy.frombuffer": _from_buffer,
    **{f"numpy.{name}": _moving(name) for name in _MOVING},
    **{f"numpy.{name}": _moving(name, takes_many=True) for name in _JOINING},
    **{
        f"numpy.{name}": _of_shape(name)
        for name in ("empty_like", "ndim", "ones_like", "shape", "size", "zeros_like")
    },
    "numpy.ndarray.__setitem__": assign,
    "numpy.ndarray.fill": lambda array, value: assign(
        array, ..., symbol(integers.number(value), type_of(value))
    ),
    "numpy.ndarray.tolist": tolist,
    "numpy.ndarray.item": _item,
    "numpy.ndarray.tobytes": lambda array: row(bytes, array_bytes(array)),
    "numpy.generic.item": _item,
    "numpy.generic.tolist": _item,
    "numpy.generic.astype": lambda value, dtype: filled(
        operand(value).blank.astype(dtype), operand(value).numbers
    ),
}
