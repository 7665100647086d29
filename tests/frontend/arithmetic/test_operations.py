import operator
from random import Random

import pytest

from tests.frontend.arithmetic.exhaustive import (
    OPERANDS,
    PAIRS,
    SIGNED,
    UNSIGNED,
    ands,
    assert_agrees,
)
from xmdd.frontend.arithmetic import operations as op

BINARY = {
    op.add: operator.add,
    op.subtract: operator.sub,
    op.multiply: operator.mul,
    op.bitwise_and: operator.and_,
    op.bitwise_or: operator.or_,
    op.bitwise_xor: operator.xor,
    op.is_less: operator.lt,
    op.is_equal: operator.eq,
}
UNARY = {
    op.negate: operator.neg,
    op.invert: operator.invert,
    op.is_negative: lambda a: a < 0,
    op.is_zero: operator.not_,
    op.is_nonzero: operator.truth,
}


@pytest.mark.parametrize("operation", BINARY)
def test_a_binary_operation_is_pythons(operation):
    for pair in PAIRS:
        assert_agrees(operation, BINARY[operation], *pair)


@pytest.mark.parametrize("operation", BINARY)
def test_a_binary_operation_takes_one_number_twice(operation):
    for each in OPERANDS:
        assert_agrees(lambda a: operation(a, a), lambda a: BINARY[operation](a, a), each)


@pytest.mark.parametrize("operation", UNARY)
def test_a_unary_operation_is_pythons(operation):
    for each in OPERANDS:
        assert_agrees(operation, UNARY[operation], each)


@pytest.mark.parametrize("n", range(1, 6))
def test_fields_are_those_of_twos_complement(n):
    half = 1 << n - 1
    for each in OPERANDS:
        assert_agrees(lambda a: op.shift_right(a, n), lambda a: a >> n, each)
        assert_agrees(lambda a: op.bit(a, n), lambda a: a >> n & 1, each)
        assert_agrees(lambda a: op.wrap(a, n), lambda a: a % 2**n, each)
        assert_agrees(lambda a: op.wrap(a, n, True), lambda a: (a + half) % 2**n - half, each)
        assert_agrees(lambda a: op.wrap(op.shift_right(a, 1), n), lambda a: a // 2 % 2**n, each)


def test_a_join_puts_the_first_part_lowest():
    for pair in PAIRS:
        assert_agrees(lambda a, b: op.join([(a, 2), (b, 3)]), lambda a, b: a % 4 + b % 8 * 4, *pair)


def test_a_narrowed_number_is_itself_within_the_range():
    for each in OPERANDS:
        assert_agrees(lambda a: op.narrowed(a, -2, 5), lambda a: a if -2 <= a <= 5 else None, each)


def test_ones_are_counted():
    assert_agrees(op.count_ones, int.bit_count, range(128))


@pytest.mark.parametrize("seed", range(60))
def test_a_random_formula_with_shared_parts_stays_within_its_range(seed):
    def formula(meaning, *numbers):
        random = Random(seed)
        pool = [*numbers, random.randrange(-20, 20)]
        for _ in range(7):
            operation = random.choice([*list(BINARY)[:6], op.add, op.subtract])
            pool.append(meaning(operation)(pool[-1], random.choice(pool[:6])))
        return pool[-1]

    assert_agrees(
        lambda *numbers: formula(lambda operation: operation, *numbers),
        lambda *numbers: formula(BINARY.get, *numbers),
        *(SIGNED, UNSIGNED, range(-1, 3)),
    )


@pytest.mark.parametrize("n", [2, 8, 33])
def test_a_sum_or_a_comparison_takes_one_and_for_each_bit(n):
    assert ands(op.add, n, n) == ands(op.is_less, n, n) == n
    assert ands(op.add, n, n, bits=n) == ands(op.is_equal, n, n) == n - 1
