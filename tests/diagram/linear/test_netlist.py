from hypothesis import given
from hypothesis import strategies as st

from tests.functions import model_of, tables
from xmdd.diagram.linear import to_netlist


@given(tables(7, 3), st.sampled_from([0, 2_000]))
def test_the_netlist_has_the_function_of_the_table(case, work):
    netlist = to_netlist(model_of(*case).bdd, work)
    assert [netlist.evaluate(k) for k in range(len(case[0]))] == case[0]


def test_a_comparator_takes_one_and_for_each_bit():
    table = [int(k & 15 < k >> 4) for k in range(256)]
    assert to_netlist(model_of(table).bdd, 20_000).ands == 4
