from hypothesis import assume, given
from hypothesis import strategies as st

from tests.functions import model_of, tables
from xmdd.bdd.tables import support_tables, variable_table
from xmdd.bdd.transforms import inner_product, swapped, with_zeros


@given(tables(6, 3))
def test_solutions_and_patterns_agree_with_the_table(case):
    table, outputs = case
    bdd = model_of(*case).bdd
    n = len(bdd.order)
    columns = [sum((v >> j & 1) << k for k, v in enumerate(table)) for j in range(outputs)]
    inputs = {i: variable_table(i, n) for i in range(n)}
    assert bdd.simulate(inputs, 2 ** len(table) - 1) == columns
    assert list(bdd.solutions()) == [column.bit_count() for column in columns]


@given(tables(6))
def test_a_support_table_leaves_out_the_unused_inputs(case):
    bdd = model_of(*case).bdd
    support, (found,) = bdd.support()[::-1], support_tables(bdd)
    for k, value in enumerate(case[0]):
        assert found >> sum((k >> q & 1) << i for i, q in enumerate(support)) & 1 == value


@given(tables(6, 3), st.integers(0, 4))
def test_swapping_levels_keeps_the_function_and_undoes_itself(case, level):
    bdd = model_of(*case).bdd
    assume(level + 1 < len(bdd.order))
    once = swapped(bdd, level, level + 1)
    assert [once.evaluate(k) for k in range(len(case[0]))] == case[0]
    assert swapped(once, level, level + 1) == bdd.with_roots(bdd.roots)


@given(tables(6, 3))
def test_zeroed_inputs_no_longer_count(case):
    bdd = with_zeros(model_of(*case).bdd, {0, 2})
    assert all(bdd.evaluate(k) == case[0][k & ~0b101] for k in range(len(case[0])))


@given(tables(4, 3))
def test_the_inner_product_selects_outputs(case):
    table, outputs = case
    n = len(table).bit_length() - 1
    joint = inner_product(model_of(*case).bdd, range(n, n + outputs))
    for k in range(len(table) << outputs):
        assert joint.evaluate(k) == (table[k % len(table)] & k >> n).bit_count() % 2
