import pytest

from xmdd.frontend.arithmetic import operations as op
from xmdd.frontend.arithmetic.division import remainder
from xmdd.frontend.arithmetic.values import ValueGraph
from xmdd.frontend.arithmetic.witnesses import Verdict, values_taken, witness, witnesses
from xmdd.limits import Limits

WIDTHS = [6, 24]
"""Two words of the first width are tabulated. The second takes the solver."""


def two_words(bits):
    graph = ValueGraph(Limits())
    return graph.input(bits), graph.input(bits)


@pytest.mark.parametrize("bits", WIDTHS)
def test_the_one_solution_of_two_equations_is_found(bits):
    (x, y), a, b = two_words(bits), 2**bits - 7, 2**bits // 3
    both = op.all_of([op.is_equal(op.add(x, y), a + b), op.is_equal(op.subtract(x, y), a - b)])
    assert witness(both) == a | b << bits


@pytest.mark.parametrize("bits", WIDTHS)
def test_a_contradiction_is_proved_to_have_no_witness(bits):
    x, y = two_words(bits)
    assert witness(op.all_of([op.is_less(x, y), op.is_less(y, x)])) is Verdict.NEVER


def test_constants_and_repeats_are_answered_in_their_places():
    x, _ = two_words(24)
    rare = op.is_equal(x, 123_456)
    assert witnesses([0, rare, 1, rare]) == [Verdict.NEVER, 123_456, 0, 123_456]


@pytest.mark.parametrize("propagations", [0, 100, 100_000])
def test_running_out_of_work_is_not_taken_for_a_proof(propagations):
    x, y = two_words(24)
    factored = op.is_equal(op.multiply(x, y), 16_777_213 * 12_582_917)
    assert witnesses([factored], propagations) == [Verdict.UNKNOWN]


@pytest.mark.parametrize("bits", WIDTHS)
def test_the_values_taken_under_a_condition_are_all_listed(bits):
    x, y = two_words(bits)
    where = op.all_of([op.is_less(x, 4), op.is_less(y, 2)])
    number = op.linear([(5, x), (-9, y)])
    expected = sorted(5 * a - 9 * b for a in range(4) for b in range(2))
    assert values_taken(number, where, 8) == expected
    assert values_taken(number, where, 7) is None


def test_values_that_the_solver_cannot_rule_out_are_kept(monkeypatch):
    monkeypatch.setattr("xmdd.frontend.arithmetic.witnesses.PROPAGATIONS", 1_000)
    x, y = two_words(24)
    factored = op.is_equal(op.multiply(x, y), 16_777_213 * 12_582_917)
    assert values_taken(op.wrap(x, 2), factored, 4) == [0, 1, 2, 3]


def test_values_within_the_range_that_are_never_taken_are_left_out():
    x, _ = two_words(6)
    assert values_taken(remainder(op.multiply(x, x), 7), 1, 7) == [0, 1, 2, 4]
