"""Sums, products, bit operations and comparisons, with Python's meaning.

Each folds constants and works out its range. A truth value is a number that is 0 or 1.
"""

from collections.abc import Iterable, Sequence

from xmdd.frontend.arithmetic.values import (
    Bounds,
    Number,
    Op,
    Value,
    bounds,
    is_bit,
    is_shift,
    make,
    width,
    width_of,
    word_bounds,
)


def linear(terms: Iterable[tuple[int, Number]], constant: int = 0) -> Number:
    """`constant` plus the sum of `terms`, each of which is a coefficient and a number."""
    merged: dict[Value, int] = {}
    for coefficient, term in terms:
        if isinstance(term, Value) and term.op is Op.SUM and len(term.operands) == 1:
            (factor,), offset = term.detail
            if is_shift(factor) or is_bit(term.operands[0]):
                constant += coefficient * offset
                coefficient, term = coefficient * factor, term.operands[0]
        if isinstance(term, Value):
            merged[term] = merged.get(term, 0) + coefficient
        else:
            constant += coefficient * term
    operands = tuple(sorted((term for term in merged if merged[term]), key=_age))
    coefficients = tuple(merged[term] for term in operands)
    if coefficients == (1,) and not constant:
        return operands[0]
    return make(Op.SUM, operands, (coefficients, constant), sum_bounds(merged, constant))


def sum_bounds(terms: dict[Value, int], constant: int) -> Bounds:
    """The range of a constant plus each value times its coefficient."""
    low = high = constant
    for term, coefficient in terms.items():
        low += coefficient * (term.low if coefficient > 0 else term.high)
        high += coefficient * (term.high if coefficient > 0 else term.low)
    return low, high


def add(a: Number, b: Number) -> Number:
    return linear([(1, a), (1, b)])


def subtract(a: Number, b: Number) -> Number:
    return linear([(1, a), (-1, b)])


def negate(a: Number) -> Number:
    return linear([(-1, a)])


def invert(a: Number) -> Number:
    return linear([(-1, a)], -1)


def multiply(a: Number, b: Number) -> Number:
    if isinstance(a, int):
        return linear([(a, b)])
    if isinstance(b, int):
        return linear([(b, a)])
    if is_bit(a) and is_bit(b):
        return all_of([a, b])
    corners = [x * y for x in bounds(a) for y in bounds(b)]
    low = max(min(corners), 0) if a is b else min(corners)
    return make(Op.PRODUCT, _in_order(a, b), None, (low, max(corners)))


def bitwise_and(a: Number, b: Number) -> Number:
    a, b = _in_order(a, b)
    if isinstance(a, int) and isinstance(b, int):
        return a & b
    if a is b or b == -1:
        return a
    if isinstance(b, int) and b >= 0 and is_shift(b + 1):
        return wrap(a, b.bit_length())
    if is_bit(a) and is_bit(b):
        return all_of([a, b])
    highs = [high for low, high in (bounds(a), bounds(b)) if low >= 0]
    return make(Op.AND, (a, b), None, (0, min(highs)) if highs else _common_word(a, b))


def bitwise_or(a: Number, b: Number) -> Number:
    a, b = _in_order(a, b)
    if isinstance(a, int) and isinstance(b, int):
        return a | b
    if a is b or b == 0:
        return a
    if is_bit(a) and is_bit(b):
        return any_of([a, b])
    return make(Op.OR, (a, b), None, _common_word(a, b))


def bitwise_xor(a: Number, b: Number) -> Number:
    a, b = _in_order(a, b)
    if isinstance(a, int) and isinstance(b, int):
        return a ^ b
    if a is b or b == 0:
        return 0 if a is b else a
    if is_bit(a) and b == 1:
        return is_false(a)
    return make(Op.XOR, (a, b), None, _common_word(a, b))


def shift_right(a: Number, places: int) -> Number:
    if isinstance(a, int) or not places:
        return a >> places if isinstance(a, int) else a
    return make(Op.FIELD, (a,), places, (a.low >> places, a.high >> places))


def wrap(a: Number, bits: int, is_signed: bool = False) -> Number:
    """The lowest `bits` bits of `a`, read as an unsigned or a signed word."""
    least, most = word_bounds(bits, is_signed)
    low, high = bounds(a)
    turns = (low - least) >> bits
    if turns == (high - least) >> bits and (not turns or isinstance(a, int)):
        return add(a, -turns << bits) if turns else a
    assert isinstance(a, Value)
    if a.op is Op.FIELD and bits <= width(a):
        return make(Op.FIELD, a.operands, a.detail, (least, most))
    return make(Op.FIELD, (a,), 0, (least, most))


def bit(a: Number, place: int) -> Number:
    """One bit of a number in two's complement."""
    return wrap(shift_right(a, place), 1)


def join(parts: Sequence[tuple[Number, int]]) -> Number:
    """Several numbers side by side as one unsigned word, the first part lowest.

    Each of `parts` is a number, and how many of its lowest bits to take.
    """
    words = tuple(wrap(part, bits) for part, bits in parts)
    low = high = place = 0
    for word, (_, bits) in zip(words, parts, strict=True):
        least, most = bounds(word)
        low, high, place = low + (least << place), high + (most << place), place + bits
    if words and (low, high) == bounds(words[0]):
        return words[0]
    return make(Op.JOIN, words, tuple(bits for _, bits in parts), (low, high))


def narrowed(a: Number, low: int, high: int) -> Number:
    """`a`, with its range cut down to `low` and `high`, so that it takes fewer bits.

    Where `a` is outside that range, the result is unspecified.
    """
    least, most = bounds(a)
    if low <= least and most <= high:
        return a
    if high < least or most < low:
        return low
    return make(Op.NARROWED, (a,), None, (max(low, least), min(high, most)))


def is_negative(a: Number) -> Number:
    low, high = bounds(a)
    return int(high < 0) if high < 0 or low >= 0 else make(Op.FIELD, (a,), width(a) - 1, (0, 1))


def is_less(a: Number, b: Number) -> Number:
    return is_negative(subtract(a, b))


def is_zero(a: Number) -> Number:
    low, high = bounds(a)
    if low > 0 or high < 0 or low == high:
        return int(low == high == 0)
    return is_false(a) if is_bit(a) else make(Op.IS_ZERO, (a,), None, (0, 1))


def is_nonzero(a: Number) -> Number:
    return a if is_bit(a) else is_false(is_zero(a))


def is_equal(a: Number, b: Number) -> Number:
    a, b = _in_order(a, b)
    if is_bit(a) and is_bit(b):
        return is_false(bitwise_xor(a, b))
    return is_zero(subtract(a, b))


def is_false(truth: Number) -> Number:
    return linear([(-1, truth)], 1)


def all_of(truths: Iterable[Number]) -> Number:
    operands = dict.fromkeys(truths)
    operands.pop(1, None)
    if 0 in operands:
        return 0
    if len(operands) <= 1:
        return next(iter(operands), 1)
    return make(Op.ALL, tuple(operands), None, (0, 1))


def any_of(truths: Iterable[Number]) -> Number:
    return is_false(all_of(map(is_false, truths)))


def count_ones(a: Number) -> Number:
    """`a.bit_count()`. `a` must not be negative."""
    return linear((1, bit(a, place)) for place in range(width(a)))


def _age(number: Number) -> tuple[bool, int]:
    return (False, number.serial) if isinstance(number, Value) else (True, number)


def _in_order(a: Number, b: Number) -> tuple[Number, Number]:
    """Two operands that commute, the older first and a constant last."""
    return (a, b) if _age(a) <= _age(b) else (b, a)


def _common_word(a: Number, b: Number) -> Bounds:
    """The range of the narrowest word that holds both."""
    low, high = min(bounds(a)[0], bounds(b)[0]), max(bounds(a)[1], bounds(b)[1])
    return word_bounds(width_of((low, high)), low < 0)
