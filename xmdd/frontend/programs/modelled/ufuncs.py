"""Arithmetic on NumPy's arrays: item by item, and along an axis."""

import operator
from collections.abc import Callable
from functools import reduce
from typing import Any

from xmdd.frontend.arithmetic import operations as op
from xmdd.frontend.arithmetic.selection import choose
from xmdd.frontend.arithmetic.values import Number
from xmdd.frontend.programs.modelled import integers
from xmdd.frontend.programs.modelled.indexing import assign
from xmdd.frontend.programs.modelled.operands import (
    Model,
    filled,
    kind_of,
    numpy,
    object_array,
    operand,
    quietly,
)
from xmdd.frontend.programs.modelled.plain import depends
from xmdd.frontend.programs.tracing.contents import is_array, owner_of
from xmdd.frontend.programs.tracing.intrinsics import type_of
from xmdd.frontend.programs.tracing.signals import Unmodelled
from xmdd.frontend.programs.tracing.symbols import boolean, is_numpy, numpy_word, symbol

_OPERATORS = {
    "add": "add",
    "subtract": "sub",
    "multiply": "mul",
    "floor_divide": "floordiv",
    "remainder": "mod",
    "power": "pow",
    "left_shift": "lshift",
    "right_shift": "rshift",
    "bitwise_and": "and",
    "bitwise_or": "or",
    "bitwise_xor": "xor",
    "less": "lt",
    "less_equal": "le",
    "greater": "gt",
    "greater_equal": "ge",
    "equal": "eq",
    "not_equal": "ne",
    "negative": "neg",
    "positive": "pos",
    "invert": "invert",
    "absolute": "abs",
}
"""NumPy's names for Python's operators."""
_FUNCTIONS: dict[str, Callable[..., Number]] = {
    "logical_and": lambda a, b: op.all_of(map(op.is_nonzero, (a, b))),
    "logical_or": lambda a, b: op.any_of(map(op.is_nonzero, (a, b))),
    "logical_xor": lambda a, b: op.bitwise_xor(op.is_nonzero(a), op.is_nonzero(b)),
    "logical_not": op.is_zero,
    "maximum": lambda a, b: choose(op.is_less(a, b), b, a),
    "minimum": lambda a, b: choose(op.is_less(b, a), b, a),
}
_FOLDS: dict[str, tuple[Callable[[Number, Number], Number], int | None]] = {
    "add": (op.add, 0),
    "multiply": (op.multiply, 1),
    "bitwise_and": (op.bitwise_and, -1),
    "bitwise_or": (op.bitwise_or, 0),
    "bitwise_xor": (op.bitwise_xor, 0),
    "logical_and": (_FUNCTIONS["logical_and"], 1),
    "logical_or": (_FUNCTIONS["logical_or"], 0),
    "logical_xor": (_FUNCTIONS["logical_xor"], 0),
    "maximum": (_FUNCTIONS["maximum"], None),
    "minimum": (_FUNCTIONS["minimum"], None),
}
"""The operations that can be run along an axis, each with the value to start from."""
_REDUCTIONS = {
    "sum": "add",
    "prod": "multiply",
    "all": "logical_and",
    "any": "logical_or",
    "max": "maximum",
    "min": "minimum",
}


def _each(function: Callable[..., Any], *arrays: Any) -> Any:
    return numpy().frompyfunc(function, len(arrays), 1)(*arrays)


def _ufunc(name: str) -> Model:
    def model(*values: Any) -> Any:
        is_weak = any(is_array(each) or is_numpy(type_of(each)) for each in values)
        parts, function = [operand(each, is_weak) for each in values], getattr(numpy(), name)
        if len(parts) != function.nin:
            raise Unmodelled
        blank, kinds = quietly(function, *(part.blank for part in parts)), [p.kind for p in parts]
        if not any(is_array(each) and each.dtype == object for each in values):
            # Among themselves, Python's ints become NumPy's.
            kinds = kinds if any(map(numpy_word, kinds)) else [numpy().dtype(k).type for k in kinds]
        elif name in _OPERATORS:
            kinds = [int] * len(kinds)
        apply = integers.operate if len(parts) == 2 else integers.operate_on

        def item(*numbers: Number) -> Number:
            if name in _FUNCTIONS:
                return _FUNCTIONS[name](*map(_fitted, numbers, kinds))
            return integers.number(apply(_OPERATORS[name], *map(symbol, numbers, kinds)))

        def _fitted(number: Number, kind: type) -> Number:
            if kind is int and not name.startswith("logical"):
                return integers.number(integers.operate("add", symbol(number), blank.dtype.type(0)))
            return number

        return filled(blank, _each(item, *(part.numbers for part in parts)))

    return model


def _in_place(model: Model, name: str) -> Model:
    def update(array: Any, value: Any) -> Any:
        quietly(getattr(operator, f"__i{name}__"), array.copy(), operand(value, True).blank)
        assign(array, ..., model(array, value))
        return array

    return update


def _reduced(name: str, value: Any, axis: Any, call: Callable[[Any], Any]) -> Any:
    """An operation run along some axes. `call` is the real function, on a blank."""
    part, (function, start) = operand(value), _FOLDS[name]
    blank = call(part.blank)
    axes = range(part.numbers.ndim) if axis is None else axis if type(axis) is tuple else (axis,)
    moved = numpy().moveaxis(part.numbers, list(axes), list(range(-len(axes), 0)))
    kind = kind_of(blank) if is_array(blank) else type(blank)
    lines = moved.reshape(numpy().size(blank), -1).tolist()
    numbers = [[integers.cast(number, kind) for number in line] for line in lines]
    totals = [reduce(function, line if start is None else [start, *line]) for line in numbers]
    return filled(blank, object_array(totals, numpy().shape(blank)))


def _reduction(name: str) -> Model:
    def model(value: Any, axis: Any = None, *, dtype: Any = None, keepdims: Any = False) -> Any:
        options = {"axis": axis, "keepdims": keepdims} | ({} if dtype is None else {"dtype": dtype})
        function = getattr(numpy(), name)
        return _reduced(_REDUCTIONS[name], value, axis, lambda a: quietly(function, a, **options))

    return model


def _ufunc_reduce(ufunc: Any, value: Any, axis: Any = 0) -> Any:
    return _reduced(ufunc.__name__, value, axis, lambda a: quietly(ufunc.reduce, a, axis=axis))


def _count_nonzero(value: Any, axis: Any = None) -> Any:
    def call(blank: Any) -> Any:
        return quietly(numpy().count_nonzero, blank, axis=axis)

    return _reduced("add", _ufunc("not_equal")(value, 0), axis, call)


class _Scalar:
    """A number that NumPy can add and multiply, as it does any object."""

    def __init__(self, number: Any) -> None:
        self.number: Number = getattr(number, "number", number)

    def __add__(self, other: Any) -> "_Scalar":
        return _Scalar(op.add(self.number, _Scalar(other).number))

    def __mul__(self, other: Any) -> "_Scalar":
        return _Scalar(op.multiply(self.number, _Scalar(other).number))

    __radd__, __rmul__ = __add__, __mul__


def _polynomial(name: str, count: int) -> Model:
    """A function of `count` arrays that only adds and multiplies, and so can wrap at the end."""

    def model(*arguments: Any, **keywords: Any) -> Any:
        parts, rest = [operand(each) for each in arguments[:count]], arguments[count:]
        if (
            depends(rest)
            or "dtype" in keywords
            or len(rest) > 1
            or any(not p.numbers.ndim for p in parts)
        ):
            raise Unmodelled
        function = getattr(numpy(), name)
        blank = quietly(function, *(part.blank for part in parts), *rest, **keywords)
        terms = function(*(_each(_Scalar, part.numbers) for part in parts), *rest, **keywords)
        return filled(blank, _each(lambda term: _Scalar(term).number, terms))

    return model


def _einsum(subscripts: Any, /, *values: Any) -> Any:
    parts = [operand(each) for each in values]
    if type(subscripts) is not str or any(not part.numbers.ndim for part in parts):
        raise Unmodelled
    blank = quietly(numpy().einsum, subscripts, *(part.blank for part in parts))
    if is_array(blank) and any(owner_of(blank) is owner_of(part.blank) for part in parts):
        if not is_array(values[0]):
            raise Unmodelled
        return blank
    terms = numpy().einsum(subscripts, *(_each(_Scalar, part.numbers) for part in parts))
    return filled(blank, _each(lambda term: _Scalar(term).number, terms))


def _contains(array: Any, value: Any) -> Any:
    return boolean(op.any_of(list(operand(_UFUNCS["equal"](array, value)).numbers.flat)))


def _where(condition: Any, a: Any, b: Any, /) -> Any:
    parts = [operand(each, True) for each in (condition, a, b)]
    blank = quietly(numpy().where, *(part.blank for part in parts))
    numbers = _each(lambda c, x, y: choose(op.is_nonzero(c), x, y), *(p.numbers for p in parts))
    if any(part.kind is int for part in parts[1:]):
        # Releases of NumPy differ on an int that does not fit the other's type.
        kind = kind_of(blank)
        for part in parts[1:]:
            if part.kind is int and any(integers.cast(n, kind) != n for n in part.numbers.flat):
                raise Unmodelled
    return filled(blank, numbers)


def _array_equal(a: Any, b: Any) -> Any:
    x, y = operand(a).numbers, operand(b).numbers
    if x.shape != y.shape:
        return False
    return boolean(
        op.all_of(integers.python_result("eq", *pair) for pair in zip(x.flat, y.flat, strict=True))
    )


def _unpacked_bits(value: Any, axis: Any = None, *, bitorder: str = "big") -> Any:
    part = operand(value)
    if depends([axis]) or axis not in (None, -1, part.numbers.ndim - 1):
        raise Unmodelled
    blank = quietly(numpy().unpackbits, part.blank, axis, bitorder=bitorder)
    places = range(8)[:: -1 if bitorder.startswith("b") else 1]
    bits = [op.bit(number, place) for number in part.numbers.flat for place in places]
    return filled(blank, object_array(bits, blank.shape))


def _packed_bits(value: Any, *, bitorder: str = "big") -> Any:
    part = operand(value)
    blank = quietly(numpy().packbits, part.blank, bitorder=bitorder)
    bits = [(op.is_nonzero(number), 1) for number in part.numbers.flat] + [(0, 1)] * 7
    step = -1 if bitorder.startswith("b") else 1
    words = [op.join(bits[8 * at : 8 * at + 8][::step]) for at in range(len(blank))]
    return filled(blank, object_array(words, blank.shape))


def _truth(array: Any) -> Any:
    (number,) = operand(array).numbers.flat
    return boolean(op.is_nonzero(number))


def _swapped(model: Model) -> Model:
    return lambda a, b: model(b, a)


_UFUNCS = {name: _ufunc(name) for name in (*_OPERATORS, *_FUNCTIONS)}
_BINARY = {
    **{sign: _UFUNCS[name] for name, sign in _OPERATORS.items() if sign in integers.ARITHMETIC},
    "matmul": _polynomial("matmul", 2),
}

ON_SYMBOLS: dict[str, Model] = {
    **{f"numpy.{name}": model for name, model in _UFUNCS.items()},
    **{f"numpy.ndarray.__{sign}__": _UFUNCS[name] for name, sign in _OPERATORS.items()},
    **{f"numpy.ndarray.__r{sign}__": _swapped(model) for sign, model in _BINARY.items()},
    **{f"numpy.ndarray.__i{sign}__": _in_place(model, sign) for sign, model in _BINARY.items()},
    "numpy.ndarray.__matmul__": _BINARY["matmul"],
    "numpy.ndarray.__bool__": _truth,
    **{f"numpy.{of}{name}": _reduction(name) for name in _REDUCTIONS for of in ("", "ndarray.")},
    "numpy.ufunc.reduce": _ufunc_reduce,
    "numpy.count_nonzero": _count_nonzero,
    **{
        f"numpy.{name}": _polynomial(name, 2)
        for name in ("convolve", "dot", "inner", "kron", "matmul", "outer")
    },
    "numpy.ndarray.dot": _polynomial("dot", 2),
    **{f"numpy.{of}{n}": _polynomial(n, 1) for n in ("cumsum", "trace") for of in ("", "ndarray.")},
    "numpy.einsum": _einsum,
    "numpy.ndarray.__contains__": _contains,
    "numpy.where": _where,
    "numpy.array_equal": _array_equal,
    "numpy.packbits": _packed_bits,
    "numpy.unpackbits": _unpacked_bits,
}
