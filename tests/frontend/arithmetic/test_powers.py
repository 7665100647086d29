import math

import pytest

from tests.frontend.arithmetic.exhaustive import (
    BIT,
    OPERANDS,
    PAIRS,
    SIGNED,
    UNSIGNED,
    assert_agrees,
)
from xmdd import LimitError, Limits
from xmdd.frontend.arithmetic.division import remainder
from xmdd.frontend.arithmetic.powers import (
    common_divisor,
    euclid,
    modular_inverse,
    modular_power,
    power,
    square_root,
)
from xmdd.frontend.arithmetic.values import ValueGraph


@pytest.mark.parametrize(
    "exponent", [0, 1, 2, 5, BIT, range(4), range(-1, 3), range(2, 4)], ids=str
)
def test_a_power_is_pythons(exponent):
    for base in OPERANDS:
        assert_agrees(power, lambda a, b: a**b if b >= 0 else None, base, exponent)


def test_a_power_too_wide_to_build_is_refused():
    graph = ValueGraph(Limits())
    with pytest.raises(LimitError, match="too many bits"):
        power(graph.input(8), graph.input(32))


@pytest.mark.parametrize("modulus", [1, 7, 12, -5, UNSIGNED, range(-2, 2)], ids=str)
def test_a_modular_power_is_pythons(modulus):
    for base in (3, -2, 0, range(-4, 4)):
        for exponent in (0, 1, 6, UNSIGNED):
            assert_agrees(
                modular_power, lambda a, b, m: pow(a, b, m) if m else None, base, exponent, modulus
            )


def test_a_long_exponent_is_taken_in_windows():
    assert_agrees(modular_power, pow, 7, range(2048), 29)


@pytest.mark.parametrize("modulus", [2, 9, 13, -10, range(16)], ids=str)
def test_an_inverse_is_found_just_where_there_is_one(modulus):
    for a in (SIGNED, 3, 4):
        assert_agrees(
            lambda a, m: modular_inverse(a, m)[1],
            lambda a, m: math.gcd(a, m) == 1 if m else None,
            *(a, modulus),
        )
        assert_agrees(
            lambda a, m: remainder(modular_inverse(a, m)[0], m),
            lambda a, m: pow(a, -1, m) if m and math.gcd(a, m) == 1 else None,
            *(a, modulus),
        )


def test_a_common_divisor_is_pythons():
    for pair in [*PAIRS, (range(32), range(32)), (360, range(2048))]:
        assert_agrees(common_divisor, math.gcd, *pair)


def test_euclid_takes_enough_steps_for_neighbouring_fibonacci_numbers():
    assert_agrees(lambda a, b: euclid(a, b)[0], math.gcd, range(16), range(16))
    assert_agrees(lambda a, b: euclid(a, b)[0], math.gcd, range(6, 14), range(6, 14))


def test_a_square_root_rounds_down():
    for a in [*OPERANDS, range(512), range(1024), range(250, 266)]:
        assert_agrees(square_root, lambda a: math.isqrt(a) if a >= 0 else None, a)
