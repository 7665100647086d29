"""The integers that a program is run on. Their operators record arithmetic, as Python means it."""

from collections.abc import Callable
from operator import index
from typing import Any, NoReturn

from xmdd.frontend.arithmetic import operations as op
from xmdd.frontend.arithmetic import selection
from xmdd.frontend.arithmetic.division import divide, remainder
from xmdd.frontend.arithmetic.powers import modular_inverse, modular_power, power
from xmdd.frontend.arithmetic.values import Number, Value, bounds, width
from xmdd.frontend.programs.trace import CURRENT, MOST_PATHS, Refusal

FLOATS = (
    "floats have no exact meaning here; use // for /, and scale fractions to integers, "
    "as in 2 * x < 3 for x < 1.5"
)
TEXT = (
    "text cannot be made from a value that depends on the inputs; take digits with // and %, "
    "bits with >> and &, and count ones with .bit_count()"
)

_Operator = Callable[["Symbol", Any], Any]


def number_of(value: Any) -> Number | None:
    """The number in a symbol or an integer, NumPy's included."""
    if isinstance(value, Symbol):
        return value.number
    value = plain(value)
    return index(value) if isinstance(value, int) else None


def plain(value: Any) -> Any:
    """A NumPy scalar as Python's own, and anything else as it is."""
    is_scalar = type(value).__module__ == "numpy" and getattr(value, "shape", None) == ()
    return value.item() if is_scalar else value


def is_bool(value: Any) -> bool:
    """Whether Python would hold a bool here."""
    return value.is_bool if isinstance(value, Symbol) else isinstance(plain(value), bool)


def symbol(number: Number, is_bool: bool = False) -> Any:
    """What the program sees of a number: a plain one if it is constant."""
    if isinstance(number, Value):
        return Symbol(number, is_bool)
    return bool(number) if is_bool else number


def _binary(
    operation: Callable[[Number, Number], Number], *, is_logical: bool = False
) -> tuple[_Operator, _Operator]:
    """An operator and its reflection. A logical one makes a bool of two bools."""

    def apply(a: Any, b: Any) -> Any:
        first, second = _operand(a), _operand(b)
        if first is None or second is None:
            return NotImplemented
        return symbol(operation(first, second), is_logical and is_bool(a) and is_bool(b))

    return apply, lambda a, b: apply(b, a)


def _comparison(operation: Callable[[Number, Number], Number]) -> _Operator:
    def apply(a: "Symbol", b: Any) -> Any:
        other = _operand(b)
        return NotImplemented if other is None else symbol(operation(a.number, other), True)

    return apply


def _operand(value: Any) -> Number | None:
    number = number_of(value)
    if number is None and hasattr(value, "imag") and not hasattr(value, "__len__"):
        raise Refusal(FLOATS)
    return number


def _divisor(b: Number) -> Number:
    CURRENT.get().fail_if(op.is_zero(b), ZeroDivisionError("integer division or modulo by zero"))
    return b


def _places(b: Number) -> Number:
    CURRENT.get().fail_if(op.is_negative(b), ValueError("negative shift count"))
    return b


def _power(base: Number, exponent: Number) -> Number:
    CURRENT.get().fail_if(
        op.is_negative(exponent), Refusal(f"a negative power is a float: {FLOATS}")
    )
    return power(base, exponent)


def _refuse(reason: str) -> Callable[..., NoReturn]:
    def refuse(*_: Any, **__: Any) -> NoReturn:
        raise Refusal(reason)

    return refuse


class Symbol:
    """An integer, or a bool, that depends on the inputs."""

    __slots__ = ("is_bool", "number")

    def __init__(self, number: Number, is_bool: bool = False) -> None:
        self.number, self.is_bool = number, is_bool
        CURRENT.get().steps += 1

    __add__, __radd__ = _binary(op.add)
    __sub__, __rsub__ = _binary(op.subtract)
    __mul__, __rmul__ = _binary(op.multiply)
    __floordiv__, __rfloordiv__ = _binary(lambda a, b: divide(a, _divisor(b))[0])
    __mod__, __rmod__ = _binary(lambda a, b: remainder(a, _divisor(b)))
    __lshift__, __rlshift__ = _binary(lambda a, b: selection.shift_left(a, _places(b)))
    __rshift__, __rrshift__ = _binary(lambda a, b: selection.shift_right(a, _places(b)))
    __and__, __rand__ = _binary(op.bitwise_and, is_logical=True)
    __or__, __ror__ = _binary(op.bitwise_or, is_logical=True)
    __xor__, __rxor__ = _binary(op.bitwise_xor, is_logical=True)
    _to_the, __rpow__ = _binary(_power)

    __lt__ = _comparison(op.is_less)
    __gt__ = _comparison(lambda a, b: op.is_less(b, a))
    __le__ = _comparison(lambda a, b: op.is_false(op.is_less(b, a)))
    __ge__ = _comparison(lambda a, b: op.is_false(op.is_less(a, b)))
    __eq__ = _comparison(op.is_equal)
    __ne__ = _comparison(lambda a, b: op.is_false(op.is_equal(a, b)))

    __truediv__ = __rtruediv__ = __float__ = __complex__ = _refuse(FLOATS)
    __str__ = __format__ = _refuse(TEXT)

    def __repr__(self) -> str:
        if CURRENT.get(None) is not None:
            raise Refusal(TEXT)
        return "<an integer from {} to {}>".format(*bounds(self.number))

    def __pow__(self, exponent: Any, modulus: Any = None) -> Any:
        return self._to_the(exponent) if modulus is None else power_modulo(self, exponent, modulus)

    def __divmod__(self, other: Any) -> Any:
        return _divmod(self, other)

    def __rdivmod__(self, other: Any) -> Any:
        return _divmod(other, self)

    def __neg__(self) -> Any:
        return symbol(op.negate(self.number))

    def __invert__(self) -> Any:
        return symbol(op.invert(self.number))

    def __abs__(self) -> Any:
        return symbol(selection.absolute(self.number))

    def __pos__(self) -> Any:
        return symbol(self.number)

    __floor__ = __ceil__ = __trunc__ = __pos__

    def __round__(self, digits: int | None = None) -> Any:
        if digits is None or digits >= 0:
            return +self
        quotient, rest = divmod(self, unit := 10**-digits)
        return (quotient + (2 * rest + (quotient & 1) > unit)) * unit

    def bit_count(self) -> Any:
        """As `int.bit_count`."""
        return symbol(op.count_ones(selection.absolute(self.number)))

    def bit_length(self) -> Any:
        """As `int.bit_length`."""
        return symbol(selection.bit_length(selection.absolute(self.number)))

    def to_bytes(self, length: int = 1, byteorder: str = "big", *, signed: bool = False) -> Any:
        """As `int.to_bytes`, but a tuple of integers."""
        fits = op.is_equal(self.number, op.wrap(self.number, 8 * length, signed))
        CURRENT.get().fail_if(op.is_false(fits), OverflowError("int too big to convert"))
        lowest_first = tuple(self >> 8 * place & 0xFF for place in range(length))
        return lowest_first[:: -1 if byteorder == "big" else 1]

    def __deepcopy__(self, _: object) -> "Symbol":
        return self

    def __bool__(self) -> bool:
        return CURRENT.get().decide(op.is_nonzero(self.number))

    def __index__(self) -> int:
        low, high = bounds(self.number)
        if high - low >= MOST_PATHS:
            raise Refusal(
                "a plain integer is needed here, but this one depends on the inputs; index a "
                "table with xmdd.lookup(table, index), and loop over a range of known length"
            )
        size, decide = width(self.number), CURRENT.get().decide
        value = sum(decide(op.bit(self.number, place)) << place for place in range(size)[::-1])
        self.number = value - (value >> size - 1 << size if low < 0 else 0)
        return self.number

    def __hash__(self) -> int:
        return hash(index(self))


def _divmod(a: Any, b: Any) -> Any:
    first, second = _operand(a), _operand(b)
    if first is None or second is None:
        return NotImplemented
    return tuple(map(symbol, divide(first, _divisor(second))))


def power_modulo(base: Any, exponent: Any, modulus: Any) -> Any:
    """`pow` of three arguments, of which any may be a symbol."""
    a, count, m = map(_operand, (base, exponent, modulus))
    if a is None or count is None or m is None:
        raise TypeError("pow() of three arguments takes integers")
    trace = CURRENT.get()
    trace.fail_if(op.is_zero(m), ValueError("pow() 3rd argument cannot be 0"))
    is_inverted = op.is_negative(count)
    if is_inverted != 0:
        inverse, is_coprime = modular_inverse(a, m)
        lacks_inverse = op.all_of([is_inverted, op.is_false(is_coprime)])
        trace.fail_if(lacks_inverse, ValueError("base is not invertible for the given modulus"))
        a = selection.choose(is_inverted, inverse, a)
    return symbol(modular_power(a, selection.absolute(count), m))
