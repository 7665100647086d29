from random import Random

import pytest

from tests.frontend.arithmetic.exhaustive import SIGNED, ands, assert_agrees
from xmdd.frontend.arithmetic import operations as op
from xmdd.frontend.arithmetic.lowering import lower
from xmdd.frontend.arithmetic.values import ValueGraph
from xmdd.limits import Limits


@pytest.mark.parametrize("coefficient", [1, -1, 2, -8, 3])
@pytest.mark.parametrize("factor", [range(32), range(-16, 16)])
def test_a_product_merges_into_the_sum_around_it(coefficient, factor):
    assert_agrees(
        lambda a, b: op.linear([(coefficient, op.multiply(a, b)), (3, a)], -5),
        lambda a, b: coefficient * a * b + 3 * a - 5,
        *(factor, factor),
    )


def test_factors_may_share_bits_and_hold_constant_ones():
    assert_agrees(lambda a: op.multiply(a, op.bitwise_xor(a, 5)), lambda a: a * (a ^ 5), SIGNED)
    assert_agrees(lambda a: op.multiply(a, op.bitwise_or(a, 9)), lambda a: a * (a | 9), range(64))


@pytest.mark.parametrize("target", [0, 1, 143, 256, 961])
def test_a_product_equals_a_constant_just_where_pythons_does(target):
    assert_agrees(
        lambda a, b: op.is_equal(op.multiply(a, b), target),
        lambda a, b: a * b == target,
        *(range(32), range(32)),
    )


@pytest.mark.parametrize("is_signed", [False, True])
@pytest.mark.parametrize(("n", "m"), [(9, 12), (17, 17), (24, 3)])
def test_a_wide_product_is_right_at_the_corners_and_at_random(n, m, is_signed):
    graph, random = ValueGraph(Limits()), Random(0)
    a, b = graph.input(n, is_signed), graph.input(m, is_signed)
    netlist = lower(graph, [(op.multiply(a, b), n + m)])
    xs, ys = (
        [each.low, each.high, 0, 1, *(random.randint(each.low, each.high) for _ in range(3))]
        for each in (a, b)
    )
    for x in xs:
        for y in ys:
            assert netlist.evaluate(x % 2**n | y % 2**m << n) == x * y % 2 ** (n + m)


@pytest.mark.parametrize("n", [16, 32])
def test_a_wide_product_takes_about_one_and_for_each_pair_of_bits(n):
    assert ands(op.multiply, n, n) <= n * n + 4 * n
