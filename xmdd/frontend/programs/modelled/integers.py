"""Operators on integers: Python's, which never overflow, and NumPy's, which wrap around."""

import math
import operator
import sys
import warnings
from collections.abc import Callable
from functools import cache, reduce
from typing import Any

from xmdd.frontend.arithmetic import operations as op
from xmdd.frontend.arithmetic import powers, selection
from xmdd.frontend.arithmetic.division import divide, remainder
from xmdd.frontend.arithmetic.values import Number, bounds, word_bounds
from xmdd.frontend.programs.tracing.signals import Unmodelled
from xmdd.frontend.programs.tracing.symbols import (
    boolean,
    kinds_of,
    number_of,
    numpy_word,
    symbol,
)
from xmdd.frontend.programs.tracing.trace import current

Operation = Callable[[Number, Number], Number]

COMPARISONS: dict[str, Operation] = {
    "lt": op.is_less,
    "gt": lambda a, b: op.is_less(b, a),
    "le": lambda a, b: op.is_false(op.is_less(b, a)),
    "ge": lambda a, b: op.is_false(op.is_less(a, b)),
    "eq": op.is_equal,
    "ne": lambda a, b: op.is_false(op.is_equal(a, b)),
}
ARITHMETIC: dict[str, Operation] = {
    "add": op.add,
    "sub": op.subtract,
    "mul": op.multiply,
    "floordiv": lambda a, b: divide(a, b)[0],
    "mod": remainder,
    "pow": powers.power,
    "lshift": selection.shift_left,
    "rshift": selection.shift_right,
    "and": op.bitwise_and,
    "or": op.bitwise_or,
    "xor": op.bitwise_xor,
}
UNARY: dict[str, Callable[[Number], Number]] = {
    "neg": op.negate,
    "pos": lambda a: a,
    "invert": op.invert,
    "abs": selection.absolute,
}
_LOGICAL = ("and", "or", "xor")
_PYTHONS = {int, bool}


def number(value: Any) -> Number:
    """The number in an integer. Anything else is not modelled."""
    found = number_of(value)
    if found is None:
        raise Unmodelled
    return found


def index(value: Any) -> Number:
    """As `number`, where Python asks for `__index__`, which NumPy's bool does not have."""
    found = number(value)
    if any(numpy_word(kind) == (1, False) for kind in kinds_of(value)):
        raise Unmodelled
    return found


def operate(name: str, a: Any, b: Any) -> Any:
    """The result of a binary operator on two integers, whatever their types."""
    x, y, first, second = number(a), number(b), kinds_of(a), kinds_of(b)
    if first.keys() | second.keys() <= _PYTHONS:
        result = python_result(name, x, y)
        if name in _LOGICAL and bool in first and bool in second:
            is_bool = op.all_of([first[bool], second[bool]])
            return symbol(result, {bool: is_bool, int: op.is_false(is_bool)})
        return symbol(result, bool if name in COMPARISONS else int)
    cases = [
        (where, *_typed_result(name, x, y, (kind, other), where))
        for kind, here in first.items()
        for other, there in second.items()
        if (where := op.all_of([here, there])) != 0
    ]
    return _joined(cases)


def operate_on(name: str, a: Any) -> Any:
    """The result of a unary operator."""
    cases = []
    for kind, where in kinds_of(a).items():
        result = UNARY[name](number(a))
        if kind not in _PYTHONS:
            kind = _result_kind(name, kind)
            is_bool = numpy_word(kind) == (1, False)
            result = op.wrap(result, 1) if is_bool else cast(result, kind)
        cases.append((where, result, int if kind is bool else kind))
    return _joined(cases)


def python_result(name: str, a: Number, b: Number, where: Number = 1) -> Number:
    """An operator's result on Python's own integers. Its exceptions count only `where`."""
    trace = current()
    if name in COMPARISONS:
        return trace.tested(COMPARISONS[name](a, b))
    if name in ("floordiv", "mod"):
        trace.fail_if(op.all_of([where, op.is_zero(b)]), ZeroDivisionError)
    elif name in ("lshift", "rshift"):
        trace.fail_if(op.all_of([where, op.is_negative(b)]), ValueError, "negative shift count")
    elif name not in ARITHMETIC or (name == "pow" and trace.decide(op.is_negative(b))):
        raise Unmodelled
    return ARITHMETIC[name](a, b)


def cast(value: Number, kind: type) -> Number:
    """A number as one of NumPy's types holds it, or as Python's do."""
    word = numpy_word(kind)
    if kind is bool or word == (1, False):
        return op.is_nonzero(value)
    return value if word is None else op.wrap(value, *word)


def is_outside(value: Number, low: int, high: int) -> Number:
    """Whether a number lies outside a range."""
    return op.any_of([op.is_less(value, low), op.is_less(high, value)])


def within(
    value: Number, span: tuple[int, int], error: type[Exception], where: Number = 1
) -> Number:
    """A number that Python checks against a range, raising `error` for any other."""
    current().fail_if(op.all_of([where, is_outside(value, *span)]), error)
    return op.narrowed(value, *span)


def compared_with_float(name: str, a: Any, bound: float) -> Any:
    """A comparison of one of Python's integers with a float, which is exact."""
    if not kinds_of(a).keys() <= _PYTHONS:
        raise Unmodelled
    if not math.isfinite(bound) or (name in ("eq", "ne") and bound != int(bound)):
        return getattr(operator, name)(0, bound if not math.isfinite(bound) else 0.5)
    rounded = math.ceil(bound) if name in ("lt", "ge") else math.floor(bound)
    return boolean(python_result(name, number(a), rounded))


def power_modulo(base: Any, exponent: Any, modulus: Any) -> Any:
    """`pow` of three arguments."""
    if not all(kinds_of(each).keys() <= _PYTHONS for each in (base, exponent, modulus)):
        raise Unmodelled
    a, count, m = map(number, (base, exponent, modulus))
    trace = current()
    trace.fail_if(op.is_zero(m), ValueError, "pow() 3rd argument cannot be 0")
    is_inverted = op.is_negative(count)
    if is_inverted != 0:
        inverse, is_coprime = powers.modular_inverse(a, m)
        trace.fail_if(op.all_of([is_inverted, op.is_false(is_coprime)]), ValueError)
        a = selection.choose(is_inverted, inverse, a)
    return symbol(powers.modular_power(a, selection.absolute(count), m))


def _joined(cases: list[tuple[Number, Number, type]]) -> Any:
    """The integer that has each case's number and type under that case's condition."""
    result = cases[-1][1]
    kinds: dict[type, Number] = {}
    for where, value, kind in reversed(cases):
        result = selection.choose(where, value, result)
        kinds[kind] = op.any_of([kinds.get(kind, 0), where])
    return symbol(result, kinds)


def _typed_result(
    name: str, a: Number, b: Number, kinds: tuple[type, type], where: Number
) -> tuple[Number, type]:
    if set(kinds) <= _PYTHONS:
        is_bool = name in COMPARISONS or (name in _LOGICAL and kinds == (bool, bool))
        return python_result(name, a, b, where), bool if is_bool else int
    kind = _result_kind(name, *kinds)
    if name in COMPARISONS:
        return python_result(name, a, b), kind
    bits, is_signed = numpy_word(kind) or (0, False)
    # A Python int takes the other operand's type, and must fit it.
    a, b = (
        within(each, word_bounds(bits, is_signed), OverflowError, where) if own is int else each
        for each, own in zip((a, b), kinds, strict=True)
    )
    return cast(_numpy_result(name, a, b, bits, where), kind), kind


def _numpy_result(name: str, a: Number, b: Number, bits: int, where: Number) -> Number:
    if name in ("floordiv", "mod"):
        return selection.choose(op.is_zero(b), 0, ARITHMETIC[name](a, b))
    if name in ("lshift", "rshift"):
        # A count that is negative or too large shifts every bit out.
        is_far = is_outside(b, 0, bits - 1)
        shifted = ARITHMETIC[name](a, op.narrowed(b, 0, bits - 1))
        return selection.choose(
            is_far, op.negate(op.is_negative(a)) if name == "rshift" else 0, shifted
        )
    if name == "pow":
        current().fail_if(op.all_of([where, op.is_negative(b)]), ValueError)
        is_small = max(map(abs, bounds(a))).bit_length() * bounds(b)[1] <= 2 * bits
        return powers.power(a, b) if is_small else powers.modular_power(a, b, 1 << bits)
    return ARITHMETIC[name](a, b)


def _result_kind(name: str, *kinds: type) -> type:
    """NumPy's own word on the type of a result."""
    numpy = sys.modules["numpy"]
    if int(numpy.__version__.split(".")[0]) < 2 or "raise" in numpy.geterr().values():
        # There the type of a result depends on the values, or an overflow raises.
        raise Unmodelled
    kind = _probed(name, kinds)
    if kind is None or numpy_word(kind) is None:
        raise Unmodelled
    return kind


@cache
def _probed(name: str, kinds: tuple[type, ...]) -> type | None:
    with warnings.catch_warnings(action="ignore"):
        try:
            return type(getattr(operator, f"__{name}__")(*(kind(1) for kind in kinds)))
        except TypeError:
            return None


def _method(name: str, is_reflected: bool, kind: type) -> Callable[..., Any]:
    """`int.__add__` or its like, which also serves a subclass of int."""

    def method(a: Any, b: Any) -> Any:
        if number_of(b) is None or not all(issubclass(each, int) for each in kinds_of(b)):
            return NotImplemented
        first = symbol(number(a), kind)
        second = b if kinds_of(b).keys() <= _PYTHONS else symbol(number(b))
        if name == "divmod":
            pair = (second, first) if is_reflected else (first, second)
            return operate("floordiv", *pair), operate("mod", *pair)
        return operate(name, second, first) if is_reflected else operate(name, first, second)

    return method


def _rounded(value: Any, digits: Any = None) -> Any:
    if digits is None or current().decide(op.is_false(op.is_negative(index(digits)))):
        return symbol(number(value))
    unit = 10 ** -current().plain(index(digits))
    quotient, rest = divide(number(value), unit)
    is_up = op.is_less(unit, op.linear([(2, rest), (1, op.bit(quotient, 0))]))
    return symbol(op.multiply(op.add(quotient, is_up), unit))


def _square_root(value: Any, /) -> Any:
    current().fail_if(op.is_negative(index(value)), ValueError)
    return symbol(powers.square_root(index(value)))


def _common_multiple(a: Number, b: Number) -> Number:
    product = op.multiply(divide(a, powers.common_divisor(a, b))[0], b)
    return selection.choose(op.is_zero(a), 0, selection.absolute(product))


def _of_number(function: Callable[[Number], Number]) -> Callable[[Any], Any]:
    return lambda value: symbol(function(number(value)))


ON_SYMBOLS: dict[str, Callable[..., Any]] = {
    **{
        f"int.__{name}__": _method(name, False, int)
        for name in (*ARITHMETIC, *COMPARISONS, "divmod")
    },
    **{f"int.__r{name}__": _method(name, True, int) for name in (*ARITHMETIC, "divmod")},
    **{f"bool.__{r}{name}__": _method(name, bool(r), bool) for name in _LOGICAL for r in ("", "r")},
    **{f"int.__{name}__": _of_number(function) for name, function in UNARY.items()},
    **{
        f"int.__{name}__": _of_number(UNARY["pos"])
        for name in ("int", "index", "floor", "ceil", "trunc")
    },
    "int.__round__": _rounded,
    "int.bit_count": _of_number(lambda a: op.count_ones(selection.absolute(a))),
    "int.bit_length": _of_number(lambda a: selection.bit_length(selection.absolute(a))),
    "math.gcd": lambda *values: symbol(
        selection.absolute(reduce(powers.common_divisor, map(index, values)))
    ),
    "math.lcm": lambda *values: symbol(
        selection.absolute(reduce(_common_multiple, map(index, values)))
    ),
    "math.isqrt": _square_root,
}
