"""Division that rounds down, as Python's does. Where the divisor is 0, a result is anything."""

from xmdd.frontend.arithmetic import operations as op
from xmdd.frontend.arithmetic.heap import signed_digits
from xmdd.frontend.arithmetic.selection import absolute, choose, negate_if
from xmdd.frontend.arithmetic.values import Number, Value, bounds, trailing_zeros, width


def divide(a: Number, b: Number) -> tuple[Number, Number]:
    """The quotient and the remainder of `divmod(a, b)`."""
    if b == 0:
        return 0, 0
    if isinstance(a, int) and isinstance(b, int):
        return divmod(a, b)
    is_flipped = op.is_negative(b)
    a, size = negate_if(is_flipped, a), absolute(b)
    # Below zero, a // b is ~(~a // b), and to invert is free.
    is_below = op.is_negative(a)
    sign, (low, high) = op.negate(is_below), bounds(a)
    magnitude = op.narrowed(op.bitwise_xor(a, sign), 0, max(high, ~low))
    if isinstance(size, int) and size.bit_count() == 1:
        quotient, rest = op.shift_right(a, size.bit_length() - 1), op.bitwise_and(a, size - 1)
    else:
        quotient, rest = _divide_unsigned(magnitude, size)
        quotient = op.bitwise_xor(quotient, sign)
        rest = op.add(op.bitwise_xor(rest, sign), choose(is_below, size, 0))
    least, most = bounds(size)
    ends = [end // divisor for end in (low, high) for divisor in (max(least, 1), most)]
    rest = negate_if(is_flipped, op.narrowed(rest, 0, most - 1))
    low, high = bounds(b)
    rest = op.narrowed(rest, min(low + 1, 0), max(high - 1, 0))
    return op.narrowed(quotient, min(ends), max(ends)), rest


def remainder(a: Number, b: Number) -> Number:
    """`a % b`. By a constant, it is cheaper without the quotient."""
    if isinstance(a, int) or isinstance(b, Value) or b <= 0 or b.bit_count() == 1:
        return divide(a, b)[1]
    if a.low // b == a.high // b:
        return op.add(a, -(a.low // b) * b)
    if twos := trailing_zeros(b):
        odd = remainder(op.shift_right(a, twos), b >> twos)
        return op.join([(a, twos), (odd, width(odd))])
    while (shorter := _folded(a, b)) is not None:
        a = shorter
    if -b <= bounds(a)[0] < 0 and bounds(a)[1] < b:
        return op.narrowed(op.linear([(1, a), (b, op.is_negative(a))]), 0, b - 1)
    return divide(a, b)[1]


def _folded(a: Number, modulus: int) -> Number | None:
    """A shorter number that is congruent to `a`, or None if making it would save no ANDs.

    Each high bit of `a` is added in with its weight reduced by `modulus`.
    """
    size, length = modulus.bit_length(), width(a)
    kept = size - 1 if modulus - 1 == 1 << size - 1 else size
    terms, ands = [(1, op.wrap(a, kept))], 0
    for place in range(kept, length):
        is_sign = place == length - 1 and bounds(a)[0] < 0
        residue = (-1 if is_sign else 1) * pow(2, place, modulus) % modulus
        weight = min(residue, residue - modulus, key=lambda w: (len(signed_digits(w)), abs(w)))
        terms.append((weight, op.bit(a, place)))
        ands += len(signed_digits(weight))
    folded = op.linear(terms)
    low, high = bounds(folded)
    if low < -modulus or high >= modulus:
        folded = op.add(folded, -(low // modulus) * modulus)
    # A row of long division takes an AND for each bit of the modulus.
    saved = (_rows(a, modulus) - _rows(folded, modulus)) * size
    return folded if saved > ands + size // 2 else None


def _rows(a: Number, modulus: int) -> int:
    """The additions that long division of `a` takes. A negative `a` takes two more."""
    low, high = bounds(a)
    if -modulus <= low < 0 and high < modulus:
        return 0
    return (max(high, ~low) // modulus).bit_length() + 2 * (low < 0)


def _divide_unsigned(a: Number, b: Number) -> tuple[Number, Number]:
    """Long division: restoring while the remainder is short, and non-restoring from there on.

    A restoring row takes two ANDs for each bit of the remainder. A non-restoring one adds or
    subtracts, for one AND on each bit of the divisor.
    """
    least, most = max(bounds(b)[0], 1), bounds(b)[1]
    length = width(a)
    places = (bounds(a)[1] // least).bit_length()
    rest = op.shift_right(a, places)
    fits = _fits_in(b)
    digits: list[Number] = []
    is_restored: Number = 1
    for place in reversed(range(places)):
        rest = op.linear([(2, rest), (1, op.bit(a, place))])
        size = length - place
        if is_restored == 1 and (2 * size + 2 <= width(b) or length == size < width(b)):
            difference = op.subtract(rest, op.wrap(b, size))
            digits.append(op.all_of([fits[size], op.is_false(op.is_negative(difference))]))
            rest = op.narrowed(choose(digits[-1], difference, rest), 0, bounds(rest)[1])
        else:
            rest = op.narrowed(op.add(rest, negate_if(is_restored, b)), -most, most - 1)
            is_restored = op.is_false(op.is_negative(rest))
            digits.append(is_restored)
    rest = op.narrowed(op.add(rest, choose(is_restored, 0, b)), 0, min(most - 1, bounds(a)[1]))
    return op.join([(digit, 1) for digit in reversed(digits)]), rest


def _fits_in(b: Number) -> list[Number]:
    """A list whose entry n is the truth value of `b < 2**n`."""
    fits: list[Number] = [1]
    for place in reversed(range(width(b))):
        fits.append(op.all_of([fits[-1], op.is_false(op.bit(b, place))]))
    return fits[::-1]
