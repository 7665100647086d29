import pytest

from tests.frontend.arithmetic.exhaustive import PAIRS, ands, assert_agrees
from xmdd.frontend.arithmetic.division import divide, remainder

WIDE = [(range(64), range(32)), (range(8), range(128)), (range(-32, 32), range(-8, 8))]
"""Long enough for both the restoring and the non-restoring rows."""


def test_a_quotient_rounds_down():
    for pair in PAIRS + WIDE:
        assert_agrees(lambda a, b: divide(a, b)[0], lambda a, b: a // b if b else None, *pair)


def test_a_remainder_has_the_sign_of_the_divisor():
    for pair in PAIRS + WIDE:
        assert_agrees(remainder, lambda a, b: a % b if b else None, *pair)


@pytest.mark.parametrize("dividend", [range(512), range(-256, 256), range(1000, 1016)])
def test_every_small_constant_divides_as_in_python(dividend):
    for modulus in [*range(1, 36), 63, 65, 100, 255, 257, 600]:
        assert_agrees(remainder, int.__mod__, dividend, modulus)
        assert_agrees(lambda a, b: divide(a, b)[0], int.__floordiv__, dividend, modulus)


def test_a_power_of_two_divides_for_free():
    assert ands(lambda a: divide(a, 16)[0], 12) == ands(lambda a: remainder(a, 16), 12) == 0


def test_a_remainder_by_a_mersenne_number_is_cheaper_than_long_division():
    assert 2 * ands(lambda a: remainder(a, 127), 32) < ands(lambda a: divide(a, 127)[1], 32)
