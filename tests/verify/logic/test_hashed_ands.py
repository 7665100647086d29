"""The algebra of hashed ANDs, and the three ways in which it settles what hashing leaves."""

from functools import reduce
from math import inf
from operator import and_
from random import Random

import pytest

from tests.netlists import prefix_adder, random_netlist, ripple_adder
from tests.verify.graphs import random_graph, tables_of
from xmdd.model import Model
from xmdd.verify.kit.products import Products
from xmdd.verify.logic import expansion, hashed_ands, residues
from xmdd.verify.logic.expansion import vanishing
from xmdd.verify.logic.hashed_ands import HashedAnds
from xmdd.verify.logic.polynomials import give_up
from xmdd.verify.logic.propagation import propagated
from xmdd.verify.logic.residues import find_assignment
from xmdd.verify.rewrites.windows import projections
from xmdd.verify.specification import OutOfRoomError


@pytest.mark.parametrize("seed", range(10))
def test_propagation_keeps_the_product(seed):
    rng = Random(seed)
    graph, pool = random_graph(rng, width=4, steps=40)
    for _ in range(200):
        factors, tables = zip(*rng.sample(pool, 3), strict=True)
        simpler = propagated(graph, list(factors), foreign=rng.randrange(len(graph)))
        assert reduce(and_, tables_of(graph, [1, *simpler])) == reduce(and_, tables)


def test_propagation_sees_through_a_conditionally_clean_ancilla():
    graph = Products(3)
    k, a, b = graph.inputs
    ancilla = graph.xor(k ^ 1, graph.both(a, b))
    assert sorted(propagated(graph, [k, ancilla], foreign=4)) == [k, a, b]


@pytest.mark.parametrize("seed", range(10))
def test_just_the_zero_residues_multiply_out_to_zero(seed):
    rng = Random(seed)
    graph, pool = random_graph(rng, width=4, steps=60)
    tables = {graph.xor(a, b): s ^ t for a, s in pool[-25:] for b, t in pool[-25:] if a != b}
    zeros = {literal for literal, table in tables.items() if not table}
    assert vanishing(graph, list(tables), set(), 0) == zeros
    stored = set(rng.sample(range(len(graph)), 8))
    assert vanishing(graph, list(tables), stored, len(graph)) <= zeros


def distributed():
    """A graph, and a (b + c) + a b + a c + d (b + c) + d b + d c in it, which hashing misses."""
    graph = Products(4)
    a, b, c, d = graph.inputs
    return graph, graph.add(
        True, [graph.both(x, y) for x in (a, graph.both(a, d)) for y in (b, c, graph.xor(b, c))]
    )


@pytest.mark.parametrize("bound", ["_MOST_TERMS", "_MOST_DEPTH", "_MOST_MONOMIALS"])
def test_a_residue_past_a_bound_is_left_unsettled(bound, monkeypatch):
    graph, residue = distributed()
    assert vanishing(graph, [residue], set(), 0) == {residue} != {0}
    monkeypatch.setattr(expansion, bound, 0)
    assert vanishing(graph, [residue], set(), 0) == set()


def test_a_long_sum_of_inputs_is_not_multiplied_out_past_the_bound(monkeypatch):
    graph = Products(2)
    monkeypatch.setattr(expansion, "_MOST_MONOMIALS", 2)
    assert vanishing(graph, [graph.xor(*graph.inputs)], set(), 0) == set()


def differences(bits):
    """A graph, and the XORs of the outputs of two adders in it."""
    algebra = HashedAnds(2 * bits, inf)
    sums = algebra.outputs_of(ripple_adder(bits)), algebra.outputs_of(prefix_adder(bits))
    return algebra._graph, [algebra.xor(a, b) for a, b in zip(*sums, strict=True)]


@pytest.mark.parametrize(
    "bounds",
    [{}, {"_WINDOWS": (2,)}, {"_WINDOWS": (2,), "_CONFLICTS": 1}],
    ids=["windows", "whole", "sweep"],
)
def test_each_stage_finds_the_one_assignment_or_shows_that_there_is_none(bounds, monkeypatch):
    for name, value in bounds.items():
        monkeypatch.setattr(residues, name, value)
    graph, zeros = differences(16)
    assert find_assignment(graph, zeros, inf) is None
    needle = 0x9E3779B9
    cube = graph.add(False, [each ^ (~needle >> at & 1) for at, each in enumerate(graph.inputs)])
    assert find_assignment(graph, [*zeros[:-1], graph.xor(zeros[-1], cube)], inf) == needle


def test_the_last_call_of_the_solver_decides_what_the_sweep_cannot(monkeypatch):
    monkeypatch.setattr(residues, "_CONFLICTS", 1)
    monkeypatch.setattr(residues, "are_equal", lambda *_: False)
    assert find_assignment(*differences(8), inf) is None


def test_no_residue_is_settled_after_the_deadline():
    with pytest.raises(OutOfRoomError):
        find_assignment(*differences(8), -inf)


@pytest.mark.parametrize("seed", range(10))
def test_the_product_of_a_toffoli_is_the_and_of_its_controls(seed):
    rng, algebra = Random(seed), HashedAnds(5, inf)
    algebra.outputs_of(random_netlist(rng, 5, 25))
    graph = algebra._graph
    factors = [rng.randrange(2 * len(graph)) for _ in range(rng.randint(2, 3))]
    for _ in range(150):
        place = rng.randrange(len(factors))
        toggled = graph.xor(factors[place], rng.randrange(40))
        factors[place] = rng.choice([toggled, rng.randrange(2 * len(graph)), rng.randrange(12)])
        *tables, product = tables_of(graph, [*factors, algebra.toffoli_product(factors)])
        assert product == reduce(and_, tables)


@pytest.mark.parametrize("seed", range(5))
def test_a_bdd_is_read_as_the_function_that_it_holds(seed):
    netlist, algebra = random_netlist(Random(seed), 6, 30), HashedAnds(6, inf)
    bdd = Model(tuple("abcdef"), tuple("wxyz"), logic=netlist).bdd
    assert tables_of(algebra._graph, algebra.outputs_of(bdd)) == netlist.simulate(*projections(6))


def test_the_first_residue_that_is_one_raises_the_objection():
    algebra = HashedAnds(2, inf)
    a, _ = algebra.inputs
    algebra.require_zero(a, pytest.fail)
    algebra.require_zero(a ^ 1, give_up)
    with pytest.raises(OutOfRoomError):
        algebra.require_zero(algebra.one, pytest.fail)


def test_an_assignment_on_which_no_residue_is_one_refutes_nothing(monkeypatch):
    monkeypatch.setattr(hashed_ands, "find_assignment", lambda *_: 0)
    algebra = HashedAnds(1, inf)
    algebra.require_zero(algebra.inputs[0], pytest.fail)
    with pytest.raises(OutOfRoomError):
        algebra.conclude()
