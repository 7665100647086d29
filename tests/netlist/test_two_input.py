from functools import partial
from random import Random

import pytest

from tests.netlists import random_netlist
from xmdd.bdd.tables import variable_tables
from xmdd.netlist.graph import NetlistBuilder
from xmdd.netlist.optimize.pairing import with_two_operands
from xmdd.netlist.two_input import as_ands, with_aligned_trees, with_shallow_ands, with_two_inputs

GROUPINGS = {
    "balanced": with_two_inputs,
    "aligned": with_aligned_trees,
    "chained": partial(with_aligned_trees, chained=True),
    "shallow": partial(with_shallow_ands, split_xors=True),
    "shared pairs": with_two_operands,
}


def cubes(*patterns):
    builder = NetlistBuilder(len(patterns[0]))
    return builder.finish([builder.cube(pattern, builder.inputs) for pattern in patterns])


@pytest.mark.parametrize("name", GROUPINGS)
def test_a_grouping_keeps_the_outputs_and_adds_no_and(name):
    for seed in range(30):
        netlist = random_netlist(Random(seed), 7, 40)
        split = GROUPINGS[name](netlist)
        assert split.simulate(*variable_tables(7)) == netlist.simulate(*variable_tables(7))
        assert all(len(node.operands) == 2 for node in split.nodes)
        assert split.ands <= netlist.ands


def test_an_and_inverter_graph_has_no_xor():
    netlist = random_netlist(Random(0), 7, 40)
    plain = as_ands(netlist)
    assert (plain.xors, netlist.xors > 0) == (0, True)
    assert plain.simulate(*variable_tables(7)) == netlist.simulate(*variable_tables(7))


def test_aligned_cubes_share_a_subtree_that_balanced_ones_miss():
    netlist = cubes("1-11", "0111")
    assert (with_aligned_trees(netlist).ands, netlist.ands) == (4, 5)
    assert with_two_inputs(netlist).ands == 5


def test_the_pair_that_most_cubes_hold_is_made_once():
    assert with_two_operands(cubes("11--1", "1-1-1", "1--11")).ands == 4


def test_a_parity_is_made_once_however_it_was_grouped():
    builder = NetlistBuilder(3)
    a, b, c = builder.inputs
    netlist = builder.finish([builder.xor(builder.xor(a, b), c), builder.xor(a, builder.xor(b, c))])
    assert len(set(with_aligned_trees(netlist).roots)) == 1


def test_the_deepest_operand_of_an_and_is_joined_last():
    builder = NetlistBuilder(7)
    deep = builder.all_of(builder.inputs[:4]) ^ 1
    split = with_shallow_ands(builder.finish([builder.all_of([deep, *builder.inputs[4:]])]))
    depths = [0] * split.first_node
    for node in split.nodes:
        depths.append(1 + max(depths[each >> 1] for each in node.operands))
    assert max(depths) == 3
