"""Verilog's operators on signals. An `x` spreads as it does in a simulator."""

from collections.abc import Callable
from functools import reduce

from xmdd.frontend.arithmetic import operations as op
from xmdd.frontend.arithmetic import selection
from xmdd.frontend.arithmetic.division import divide, remainder
from xmdd.frontend.arithmetic.powers import modular_power
from xmdd.frontend.arithmetic.selection import absolute, choose, negate_if
from xmdd.frontend.arithmetic.values import Number, bounds
from xmdd.frontend.verilog.signals import TernaryWord

BITWISE = ("$and", "$or", "$xor", "$xnor")
SHIFTS = ("$shl", "$sshl", "$shr", "$sshr", "$shift", "$shiftx")

_ARITHMETIC: dict[str, Callable[[Number, Number], Number]] = {
    "$add": op.add,
    "$sub": op.subtract,
    "$mul": op.multiply,
    "$neg": lambda a, _: op.negate(a),
    "$div": lambda a, b: negate_if(
        op.bitwise_xor(op.is_negative(a), op.is_negative(b)), divide(absolute(a), absolute(b))[0]
    ),
    "$mod": lambda a, b: negate_if(op.is_negative(a), remainder(absolute(a), absolute(b))),
}
_ORDERINGS: dict[str, Callable[[Number, Number], Number]] = {
    "$lt": op.is_less,
    "$gt": lambda a, b: op.is_less(b, a),
    "$le": lambda a, b: op.is_false(op.is_less(b, a)),
    "$ge": lambda a, b: op.is_false(op.is_less(a, b)),
}
_NEGATIONS = {
    "$ne": "$eq",
    "$nex": "$eqx",
    "$logic_not": "$reduce_or",
    "$reduce_xnor": "$reduce_xor",
}
_TESTS = ("$eq", "$eqx", "$logic_and", "$logic_or")
_REDUCTIONS = ("$reduce_and", "$reduce_or", "$reduce_bool", "$reduce_xor")
OF_WHOLE_WORDS = (*_ARITHMETIC, "$pow", *_ORDERINGS, *_NEGATIONS, *_TESTS, *_REDUCTIONS)


def chosen(truth: Number, a: TernaryWord, b: TernaryWord) -> TernaryWord:
    """`truth ? a : b`."""
    return TernaryWord(choose(truth, a.value, b.value), choose(truth, a.unknown, b.unknown))


def merged(mask: Number, a: TernaryWord, b: TernaryWord) -> TernaryWord:
    """The bits of `a` where the mask has a 1, and those of `b` elsewhere."""
    pairs = zip(a, b, strict=True)
    return TernaryWord(
        *(op.bitwise_xor(y, op.bitwise_and(op.bitwise_xor(x, y), mask)) for x, y in pairs)
    )


def bitwise(kind: str, a: TernaryWord, b: TernaryWord) -> TernaryWord:
    """One of `BITWISE`."""
    either = op.bitwise_or(a.unknown, b.unknown)
    if kind == "$and":
        may_be_one = op.bitwise_and(op.bitwise_or(*a), op.bitwise_or(*b)) if either != 0 else 0
        return TernaryWord(op.bitwise_and(a.value, b.value), op.bitwise_and(either, may_be_one))
    if kind == "$or":
        value = op.bitwise_or(a.value, b.value)
        return TernaryWord(value, _without(either, value))
    value = op.bitwise_xor(a.value, b.value)
    return TernaryWord(_without(op.bitwise_xor(value, -(kind == "$xnor")), either), either)


def shifted(kind: str, a: TernaryWord, b: TernaryWord, given: int, size: int) -> TernaryWord:
    """One of `SHIFTS`, of a word of `given` bits into one of `size`."""
    places = b.value

    def moved(number: Number, fill: int) -> Number:
        if kind in ("$shl", "$sshl"):
            return _shift_left(number, places, size)
        if kind != "$sshr":
            number = op.wrap(number, given if kind == "$shiftx" else max(given, size))
        number = op.bitwise_or(number, fill << given)
        right = selection.shift_right(number, places)
        if bounds(places)[0] >= 0:
            return right
        left = _shift_left(op.bitwise_xor(number, fill), op.negate(places), size)
        return choose(op.is_negative(places), op.bitwise_xor(left, fill), right)

    low, high = bounds(places)
    can_miss = kind == "$shiftx" and (low < 0 or high + size > given)
    result = TernaryWord(moved(a.value, 0), moved(a.unknown, -can_miss))
    return chosen(op.is_nonzero(b.unknown), TernaryWord(0, -1), result)


def of_whole_words(kind: str, a: TernaryWord, b: TernaryWord, given: int, size: int) -> TernaryWord:
    """One of `OF_WHOLE_WORDS`, where `a` has `given` bits and the result `size`."""
    is_unknown = op.any_of([op.is_nonzero(a.unknown), op.is_nonzero(b.unknown)])
    if kind in _NEGATIONS:
        return bitwise("$xor", of_whole_words(_NEGATIONS[kind], a, b, given, size), TernaryWord(1))
    if kind in _ORDERINGS:
        return chosen(
            is_unknown, TernaryWord(0, 1), TernaryWord(_ORDERINGS[kind](a.value, b.value))
        )
    if kind in _ARITHMETIC or kind == "$pow":
        if kind in ("$div", "$mod"):
            is_unknown = op.any_of([is_unknown, op.is_zero(b.value)])
        if kind == "$pow":
            is_infinite = op.all_of([op.is_zero(a.value), op.is_negative(b.value)])
            is_unknown = op.any_of([is_unknown, is_infinite])
        result = _ARITHMETIC.get(kind, lambda x, y: _power(x, y, size))(a.value, b.value)
        return chosen(is_unknown, TernaryWord(0, -1), TernaryWord(result))
    return _tested(kind, a, b, given, is_unknown)


def _tested(
    kind: str, a: TernaryWord, b: TernaryWord, given: int, is_unknown: Number
) -> TernaryWord:
    match kind:
        case "$eqx":
            return TernaryWord(op.all_of(map(op.is_equal, a, b)))
        case "$eq":
            if is_unknown == 0:
                return TernaryWord(op.is_equal(a.value, b.value))
            differs = _truth(bitwise("$xor", a, b))
            return bitwise("$xor", differs, TernaryWord(1))
        case "$logic_and" | "$logic_or":
            return bitwise(kind.replace("logic_", ""), _truth(a), _truth(b))
        case "$reduce_and":
            word = TernaryWord(*(op.wrap(part, given) for part in a))
            return of_whole_words("$eq", word, TernaryWord((1 << given) - 1), given, 1)
        case "$reduce_xor":
            parity = reduce(op.bitwise_xor, [op.bit(a.value, place) for place in range(given)])
            return chosen(is_unknown, TernaryWord(0, 1), TernaryWord(parity))
    return _truth(a)


def _truth(a: TernaryWord) -> TernaryWord:
    value = op.is_nonzero(a.value)
    return TernaryWord(value, op.all_of([op.is_nonzero(a.unknown), op.is_false(value)]))


def _without(number: Number, mask: Number) -> Number:
    return op.bitwise_and(number, op.bitwise_xor(mask, -1))


def _shift_left(number: Number, places: Number, size: int) -> Number:
    """Only the lowest `size` bits are right."""
    stages = (size - 1).bit_length()
    near = selection.shift_left(number, op.wrap(places, stages)) if stages else number
    return choose(op.is_zero(op.shift_right(places, stages)), near, 0)


def _power(base: Number, exponent: Number, size: int) -> Number:
    """A negative power is rounded towards 0."""
    power = modular_power(base, absolute(exponent), 1 << size)
    is_fraction = op.all_of([op.is_negative(exponent), op.is_less(1, absolute(base))])
    return choose(is_fraction, 0, power)
