"""Powers, roots and common divisors. Where an exponent is negative, a result is anything."""

from collections.abc import Callable
from math import gcd, isqrt

from xmdd.frontend.arithmetic import operations as op
from xmdd.frontend.arithmetic.division import divide, remainder
from xmdd.frontend.arithmetic.selection import (
    absolute,
    bit_length,
    choose,
    pick,
    shift_left,
    shift_right,
)
from xmdd.frontend.arithmetic.values import Number, Value, bounds, check_width, width

_WIDEST_WINDOW = 10
"""The most bits of an exponent that index one table. A wider table is slow to make small."""


def power(base: Number, exponent: Number) -> Number:
    """`base ** exponent`."""
    most = max(bounds(exponent)[1], 0)
    exponent = op.narrowed(exponent, 0, most)
    size = max(map(abs, bounds(base)))
    for operand in (base, exponent):
        if isinstance(operand, Value):
            check_width(max(size - 1, 0).bit_length() * most, operand.graph)
    if isinstance(base, int) and base > 1 and base.bit_count() == 1:
        return shift_left(1, op.multiply(exponent, base.bit_length() - 1))
    if isinstance(base, int) and width(exponent) <= _WIDEST_WINDOW:
        return pick([base**count for count in range(most + 1)], exponent)
    result = _square_and_multiply(base, exponent, lambda product: product)
    largest = max(size**most, 1)
    return op.narrowed(result, -largest if bounds(base)[0] < 0 else 0, largest)


def modular_power(base: Number, exponent: Number, modulus: Number) -> Number:
    """`pow(base, exponent, modulus)`."""
    exponent = op.narrowed(exponent, 0, max(bounds(exponent)[1], 0))
    if isinstance(base, int) and isinstance(modulus, int) and modulus:
        return _windowed(base, exponent, modulus)
    result = _square_and_multiply(
        remainder(base, modulus), exponent, lambda product: remainder(product, modulus)
    )
    return remainder(1, modulus) if exponent == 0 else result


def modular_inverse(a: Number, modulus: Number) -> tuple[Number, Number]:
    """A number congruent to `pow(a, -1, modulus)`, and the truth value that it exists."""
    size = absolute(modulus)
    a = remainder(a, size)
    if isinstance(size, int) and (isinstance(a, int) or width(a) <= _WIDEST_WINDOW):
        units = range(bounds(a)[1] + 1) if isinstance(a, Value) else [a]
        inverses = [pow(unit, -1, size) if gcd(unit, size) == 1 else 0 for unit in units]
        return pick(inverses, a), pick([int(gcd(unit, size) == 1) for unit in units], a)
    divisor, factor = euclid(size, a)
    return factor, op.is_equal(divisor, 1)


def euclid(a: Number, b: Number) -> tuple[Number, Number]:
    """`gcd(a, b)`, and an f for which `f * b` is congruent to it modulo `a`.

    Neither number may be negative.
    """
    most = max(bounds(a)[1], bounds(b)[1])
    factors: tuple[Number, Number] = (0, 1)
    # By Lamé's theorem, the steps are at most the Fibonacci numbers up to the larger operand.
    small, large = 1, 1
    while small <= most:
        is_done = op.is_zero(b)
        quotient, rest = divide(a, b)
        factor = op.narrowed(
            op.subtract(factors[0], op.multiply(quotient, factors[1])), -most, most
        )
        a, b = choose(is_done, a, b), choose(is_done, 0, rest)
        factors = choose(is_done, *factors), factor
        small, large = large, small + large
    return a, factors[0]


def common_divisor(a: Number, b: Number) -> Number:
    """`math.gcd(a, b)`, by Stein's method, in which each step takes a bit off one number."""
    a, b = absolute(a), absolute(b)
    most = max(bounds(a)[1], bounds(b)[1])
    if isinstance(a, int) and isinstance(b, int):
        return gcd(a, b)
    if most <= 1:
        return op.bitwise_or(a, b)
    if isinstance(b, int):
        a, b = b, a
    if isinstance(a, int) and width(b) <= _WIDEST_WINDOW:
        return pick([gcd(a, each) for each in range(bounds(b)[1] + 1)], b)
    steps, either = width(a) + width(b) - 1, op.bitwise_or(a, b)
    below_lowest_one = op.bitwise_and(op.invert(either), op.add(either, -1))
    twos = bit_length(op.wrap(below_lowest_one, width(either)))
    a, b = shift_right(a, twos), shift_right(b, twos)
    odd, other = _swapped_if(op.is_false(op.bit(a, 0)), a, b)
    for _ in range(steps):
        is_odd = op.bit(other, 0)
        odd, other = _swapped_if(op.all_of([is_odd, op.is_less(other, odd)]), odd, other)
        other = op.shift_right(op.narrowed(op.subtract(other, choose(is_odd, odd, 0)), 0, most), 1)
    return op.narrowed(shift_left(odd, twos), 0, most)


def square_root(a: Number) -> Number:
    """`math.isqrt(a)`, digit by digit, and anything where `a` is negative."""
    a = op.narrowed(a, 0, max(bounds(a)[1], 0))
    digits: list[tuple[Number, int]] = []
    rest: Number = 0
    for place in reversed(range(0, width(a), 2)):
        rest = op.join([(op.shift_right(a, place), 2), (rest, width(rest))])
        difference = op.subtract(rest, op.join([(1, 2), *digits]))
        digits.insert(0, (op.is_false(op.is_negative(difference)), 1))
        # What is left is at most twice the root so far.
        rest = op.narrowed(choose(digits[0][0], difference, rest), 0, (2 << len(digits)) - 2)
    return op.narrowed(op.join(digits), 0, isqrt(bounds(a)[1])) if digits else 0


def _swapped_if(truth: Number, a: Number, b: Number) -> tuple[Number, Number]:
    """`(b, a) if truth else (a, b)`, for one AND on each bit. Neither may be negative."""
    difference = choose(truth, op.bitwise_xor(a, b), 0)
    return op.bitwise_xor(a, difference), op.bitwise_xor(b, difference)


def _square_and_multiply(
    base: Number, exponent: Number, reduce: Callable[[Number], Number]
) -> Number:
    result: Number = 1
    for place in reversed(range(width(exponent))):
        if result != 1:
            result = reduce(op.multiply(result, result))
        factor = choose(op.bit(exponent, place), base, 1)
        if result == 1 and isinstance(exponent, int):
            result = factor
        elif factor != 1:
            result = reduce(op.multiply(result, factor))
    return result


def _windowed(base: int, exponent: Number, modulus: int) -> Number:
    """A product of table entries, one for each window of the exponent (Gidney, 1905.07682)."""
    length, size = max(width(exponent), 1), modulus.bit_length()
    # A product takes about size**2 ANDs, its reduction half as many, and both some linear terms.
    product_ands = 3 * size * size // 2 + 8 * size

    def ands(window: int) -> int:
        count = -(-length // window)
        return count * (1 << window) + (count - 1) * product_ands

    window = min(range(1, min(length, _WIDEST_WINDOW) + 1), key=ands)
    result: Number = 1
    for start in range(0, length, window):
        step = pow(base, 1 << start, modulus)
        table = [pow(step, count, modulus) for count in range(1 << window)]
        factor = pick(table, op.wrap(op.shift_right(exponent, start), window))
        result = remainder(op.multiply(result, factor), modulus) if start else factor
    return result
