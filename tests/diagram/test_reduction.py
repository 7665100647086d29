import pickle

import pytest
from dd import autoref
from hypothesis import given
from hypothesis import strategies as st

import xmdd
from tests.functions import model_of, tables
from xmdd.bdd.managers import new_manager
from xmdd.diagram.store import NodeStore

PAPERS_EXAMPLE = "x2 & ~x1 | ~x2 & x1 & ~x0 | ~x2 & ~x1 & x0"


def transformed(table, label):
    """The table with bit 0 of the label as a complement, and bit i + 1 as a flip of input i."""
    return [table[k ^ label >> 1] ^ label & 1 for k in range(len(table))]


@pytest.mark.parametrize(("n", "classes"), [(1, 2), (2, 5), (3, 30), (4, 2288)])
def test_all_functions_fall_on_one_root_per_class(n, classes):
    functions = range(2**2**n)
    rows = ["".join(str(f >> k & 1) for f in reversed(functions)) for k in range(2**n)]
    diagram = xmdd.reduce(xmdd.from_truth_table([int(row, 2) for row in rows]))
    assert len({node for _, node in diagram.roots}) == len(diagram) + 1 == classes


@given(tables(7), st.integers(0, 255))
def test_a_flipped_or_complemented_copy_shares_the_root(case, label):
    table = case[0]
    copy = transformed(table, label % (2 * len(table)))
    both = xmdd.reduce(model_of([a | b << 1 for a, b in zip(table, copy, strict=True)], 2))
    assert both.roots[0][1] == both.roots[1][1]
    assert (both.roots[0] == both.roots[1]) == (table == copy)
    assert len(both) == len(xmdd.reduce(model_of(table)))


@given(tables(6))
def test_a_stabiliser_holds_exactly_the_labels_that_change_nothing(case):
    table, store = case[0], NodeStore()
    ((_, node),) = store.add_bdd(model_of(table).bdd)
    for label in range(2 * len(table)):
        assert (store.edge(label, node)[0] == 0) == (transformed(table, label) == table)


@given(tables(6, 2).filter(lambda case: case[1] == 2))
def test_the_xor_of_two_edges_is_the_edge_of_their_xor(case):
    store = NodeStore()
    with_sum = [value | value.bit_count() % 2 << 2 for value in case[0]]
    first, second, expected = store.add_bdd(model_of(with_sum, 3).bdd)
    assert store.edge(*store.xor(first, second, room=10**6)) == expected


def test_the_papers_example_has_four_nodes_and_two_paths():
    diagram = xmdd.reduce(xmdd.from_expression(PAPERS_EXAMPLE))
    assert (len(diagram), diagram.paths) == (4, 2)


def test_equality_of_two_numbers_apart_takes_two_nodes_a_bit():
    model = xmdd.from_function(lambda k: k >> 7 == k & 127, n=14)
    assert (len(model.bdd), len(xmdd.reduce(model))) == (380, 14)


@pytest.mark.parametrize("make_manager", [new_manager, autoref.BDD])
@given(case=tables(6, 3))
def test_to_bdd_goes_back_in_any_order(make_manager, case):
    model, manager = model_of(*case), make_manager()
    manager.declare(*model.inputs)
    settings, order = manager.configure()["reordering"], dict(manager.var_levels)
    functions = xmdd.reduce(model).to_bdd(manager)
    for k, expected in enumerate(case[0]):
        values = {name: bool(k >> i & 1) for i, name in enumerate(model.inputs)}
        found = [(manager.let(values, f) if values else f) == manager.true for f in functions]
        assert sum(bit << j for j, bit in enumerate(found)) == expected
    assert (manager.configure()["reordering"], manager.var_levels) == (settings, order)


def test_to_bdd_refuses_what_is_no_manager():
    with pytest.raises(xmdd.InputError, match=r"needs a dd\.cudd\.BDD"):
        xmdd.reduce(xmdd.from_expression("a")).to_bdd({})


def test_a_deep_diagram_needs_no_recursion_and_counts_its_paths_exactly():
    manager = new_manager()
    manager.declare(*(f"{name}{i}" for i in range(1500) for name in "ab"))
    function = manager.false
    for i in reversed(range(1500)):
        function = manager.ite(manager.var(f"a{i}"), manager.var(f"b{i}") | function, function)
    diagram = xmdd.reduce(function)
    assert (len(diagram), diagram.paths) == (3000, 2**1499)
    assert pickle.loads(pickle.dumps(diagram)).to_bdd(manager) == [function]
