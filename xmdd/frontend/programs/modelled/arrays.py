"""The functions that make and rearrange NumPy's arrays of integers."""

import sys
from typing import Any

from xmdd.frontend.programs.modelled import integers
from xmdd.frontend.programs.modelled.codes import array_bytes, joined
from xmdd.frontend.programs.modelled.indexing import assign, gathered, get_item
from xmdd.frontend.programs.modelled.natives import made
from xmdd.frontend.programs.modelled.operands import (
    Model,
    blanks_of,
    converted,
    filled,
    numbers_in,
    numpy,
    object_array,
    operand,
    quietly,
    tolist,
)
from xmdd.frontend.programs.modelled.plain import codes_of, depends, plain
from xmdd.frontend.programs.tracing.contents import is_array, owner_of
from xmdd.frontend.programs.tracing.intrinsics import type_of
from xmdd.frontend.programs.tracing.signals import Unmodelled, natively
from xmdd.frontend.programs.tracing.symbols import (
    is_always_bool,
    row,
    symbol,
)


def _made_from(name: str) -> Model:
    """`array`, `asarray` and their like."""

    def make(value: Any, dtype: Any = None, **options: Any) -> Any:
        blank = quietly(getattr(numpy(), name), blanks_of(value), dtype, **options)
        if is_array(value) and owner_of(blank) is owner_of(value):
            return blank
        numbers = operand(value).numbers if dtype is None else converted(value, blank.dtype)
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
            return filled(blank, converted(source, blank.dtype))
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
        blank = source if is_array(source) else operand(source).blank
        return made(quietly(_function(name), blank, *arguments, **keywords))

    return model


def _take(source: Any, indices: Any, *arguments: Any, **keywords: Any) -> Any:
    if arguments or keywords or not depends([indices]):
        return _moving("take")(source, indices, *arguments, **keywords)
    return gathered(_made_from("array")(source).ravel(), [operand(indices)])


def _item(value: Any) -> Any:
    (number,) = operand(value).numbers.flat
    is_bool = value.dtype.kind == "b" if is_array(value) else is_always_bool(value)
    return symbol(number, bool if is_bool else int)


def _view(array: Any, dtype: Any) -> Any:
    view = natively(array.view, numpy().dtype(plain(dtype)))
    if not is_array(view):
        raise Unmodelled
    return view


def _append(array: Any, values: Any) -> Any:
    parts = [operand(each) for each in (array, values)]
    blank = quietly(numpy().append, *(part.blank for part in parts))
    return filled(blank, numpy().append(*(part.numbers for part in parts)))


def _full(shape: Any, fill_value: Any, dtype: Any = None) -> Any:
    item = _made_from("array")(fill_value, dtype)
    return filled(quietly(numpy().full, plain(shape), item), numbers_in(item))


def _from_buffer(buffer: Any, dtype: Any) -> Any:
    if type_of(buffer) is not bytes:
        raise Unmodelled
    codes, dtype = codes_of(buffer), numpy().dtype(dtype)
    blank, size = natively(numpy().frombuffer, bytes(len(codes)), dtype).copy(), dtype.itemsize
    if dtype.kind not in "iu":
        raise Unmodelled
    order = {"<": "little", ">": "big"}.get(dtype.byteorder, sys.byteorder)
    words = [joined(codes[at : at + size], order, False) for at in range(0, len(codes), size)]
    filled(blank, object_array(words, blank.shape)).flags.writeable = False
    return blank


_MOVING = (
    *("copy", "diag", "diagonal", "expand_dims", "flip", "fliplr", "flipud", "ravel", "repeat"),
    *("reshape", "roll", "rot90", "split", "squeeze", "swapaxes", "tile", "transpose"),
    *("tril", "triu", "ndarray.astype", "ndarray.copy", "ndarray.diagonal", "ndarray.flatten"),
    *("ndarray.ravel", "ndarray.repeat", "ndarray.reshape", "ndarray.squeeze", "ndarray.swapaxes"),
    *("ndarray.transpose"),
)
_JOINING = ("column_stack", "concatenate", "hstack", "stack", "vstack")

ALWAYS: dict[str, Model] = {"numpy.ndarray.__getitem__": get_item, "numpy.ndarray.__len__": len}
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
    **dict.fromkeys(("numpy.take", "numpy.ndarray.take"), _take),
    "numpy.ndarray.__copy__": _made_from("array"),
    "numpy.ndarray.__deepcopy__": lambda array, memo: _made_from("array")(array),
    "numpy.append": _append,
    "numpy.full": _full,
    "numpy.ndarray.view": _view,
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
