from random import Random

import pytest

from tests.frontend.arithmetic.exhaustive import (
    BIT,
    OPERANDS,
    PAIRS,
    SIGNED,
    UNSIGNED,
    ands,
    assert_agrees,
    operand,
)
from xmdd.frontend.arithmetic import operations as op
from xmdd.frontend.arithmetic.selection import (
    absolute,
    bit_length,
    choose,
    negate_if,
    pick,
    shift_left,
    shift_right,
)
from xmdd.frontend.arithmetic.values import ValueGraph, bounds
from xmdd.limits import Limits


def test_a_choice_is_the_first_number_where_the_truth_holds():
    for pair in PAIRS:
        assert_agrees(choose, lambda truth, a, b: a if truth else b, BIT, *pair)


@pytest.mark.parametrize("seed", range(8))
def test_a_choice_between_sums_of_the_compared_numbers_is_right(seed):
    """Such a choice is factored, and its range is cut down by what the comparison says."""
    random = Random(seed)
    for _ in range(40):
        rows = [[random.choice([-1, 0, 0, 1, 1, 2]) for _ in range(3)] for _ in range(3)]

        def chosen(x, y, rows=rows):
            test, a, b = (op.linear([(p, x), (q, y)], r) for p, q, r in rows)
            return choose(op.is_negative(test), a, b)

        def expected(x, y, rows=rows):
            test, a, b = (p * x + q * y + r for p, q, r in rows)
            return a if test < 0 else b

        assert_agrees(chosen, expected, SIGNED, UNSIGNED)


def test_a_conditional_subtraction_has_the_range_of_a_remainder():
    x, _ = operand(ValueGraph(Limits()), range(16))
    assert bounds(choose(op.is_less(x, 9), x, op.subtract(x, 9))) == (0, 8)


def test_a_conditional_addition_gates_only_what_is_added():
    assert ands(lambda c, total, w: choose(c, op.add(total, w), total), 1, 16, 4) == 16 + 4


def test_signs_are_changed_as_in_python():
    for each in OPERANDS:
        assert_agrees(absolute, abs, each)
        assert_agrees(negate_if, lambda truth, a: -a if truth else a, BIT, each)


def test_shifts_by_a_variable_are_pythons():
    for pair in PAIRS:
        assert_agrees(shift_left, lambda a, b: a << b if b >= 0 else None, *pair)
        assert_agrees(shift_right, lambda a, b: a >> b if b >= 0 else None, *pair)


def test_a_bit_length_is_pythons():
    for each in (0, 5, BIT, range(5, 9), range(256), range(512)):
        assert_agrees(bit_length, int.bit_length, each)


@pytest.mark.parametrize("length", [1, 2, 3, 6, 8, 11])
def test_a_pick_is_the_entry_at_an_index_within_the_list(length):
    table = Random(length).choices(range(-40, 40), k=length)
    for index in OPERANDS:
        assert_agrees(
            lambda i: pick(table, i), lambda i: table[i] if 0 <= i < length else None, index
        )
        assert_agrees(
            lambda i, x: pick([op.multiply(x, each) for each in table], i),
            lambda i, x: x * table[i] if 0 <= i < length else None,
            *(index, range(-2, 2)),
        )


def test_a_table_of_tables_is_indexed_by_row_and_column():
    rows = [[3, 1, 4], [1, 5, 9], [7, 7, 7], [2, -6, 5], [8, 9, 0]]
    assert_agrees(
        lambda i, j: pick([pick(row, j) for row in rows], i),
        lambda i, j: rows[i][j] if i < 5 and j < 3 else None,
        *(UNSIGNED, range(4)),
    )
