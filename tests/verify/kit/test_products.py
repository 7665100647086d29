from functools import reduce
from random import Random

import pytest

from tests.verify.graphs import random_graph, tables_of
from xmdd.verify.kit import parities, products
from xmdd.verify.kit.products import Products


@pytest.mark.parametrize("bits", [2, 4, 8, parities.FINGERPRINT_BITS])
def test_a_literal_is_its_function_even_when_fingerprints_collide(bits, monkeypatch):
    monkeypatch.setattr(parities, "FINGERPRINT_BITS", bits)
    monkeypatch.setattr(products, "FINGERPRINT_BITS", bits)
    for seed in range(40):
        graph, pool = random_graph(Random(seed))
        literals, tables = zip(*pool, strict=True)
        assert tables_of(graph, literals) == list(tables)


@pytest.mark.parametrize("is_xor", [False, True])
def test_the_order_of_operands_does_not_change_a_literal(is_xor):
    graph, rng = Products(30), Random(0)
    assert len({graph.add(is_xor, rng.sample(graph.inputs, 30)) for _ in range(5)}) == 1


def test_a_parity_keeps_only_the_unknowns_that_do_not_cancel():
    graph = Products(4)
    a, b, c, d = graph.inputs
    assert graph.unknowns_of([reduce(graph.xor, [a, b, c, d, b]) >> 1]) == [4, 3, 1]


def test_a_factor_may_stand_twice_but_may_not_be_missing():
    graph = Products(3)
    a, b, c = graph.inputs
    twice = graph.both(graph.both(a, b), graph.both(a, c))
    assert graph.have_same_factors([twice], [a, b, c])
    assert not graph.have_same_factors([twice], [a, b])
    assert not graph.have_same_factors([twice], [a, b, c ^ 1])
