import pytest

from xmdd import LimitError, Limits
from xmdd.frontend.arithmetic import operations as op
from xmdd.frontend.arithmetic.lowering import lower
from xmdd.frontend.arithmetic.values import ValueGraph, bounds, width_of, word_bounds


def test_a_ranges_width_is_that_of_the_narrowest_word_that_holds_it():
    for low in range(-18, 18):
        for high in range(max(low, 1) if low >= 0 else low, 18):
            spans = {bits: word_bounds(bits, low < 0) for bits in range(1, 8)}
            fitting = [bits for bits, span in spans.items() if span[0] <= low and high <= span[1]]
            assert width_of((low, high)) == min(fitting)


def test_the_ranges_of_sums_and_products_of_different_words_are_tight():
    graph = ValueGraph(Limits())
    x, y = graph.input(3), graph.input(4, is_signed=True)
    for number, function in [
        (op.linear([(3, x), (-2, y)], 5), lambda a, b: 3 * a - 2 * b + 5),
        (op.multiply(x, y), lambda a, b: a * b),
        (op.multiply(y, y), lambda a, b: b * b),
    ]:
        taken = [function(a, b) for a in range(8) for b in range(-8, 8)]
        assert bounds(number) == (min(taken), max(taken))


def test_equal_values_are_one_object():
    graph = ValueGraph(Limits())
    x, y = graph.input(4), graph.input(4)
    assert op.multiply(x, y) is op.multiply(y, x)
    assert op.subtract(op.add(x, 3), 3) is x


def test_what_the_range_decides_is_a_plain_integer():
    x = ValueGraph(Limits()).input(4)
    assert [op.is_less(x, 16), op.is_equal(x, -1), op.shift_right(x, 4)] == [1, 0, 0]


def test_a_product_of_too_many_gates_is_refused():
    graph = ValueGraph(Limits())
    product = op.multiply(graph.input(32), graph.input(32))
    with pytest.raises(LimitError, match="too many gates"):
        lower(graph, [(product, 64)], Limits(signals=1_000))
    assert lower(graph, [(product, 8)], Limits(signals=1_000)).ands < 64
