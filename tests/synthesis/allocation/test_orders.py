from itertools import combinations, pairwise

import pytest

from tests.synthesis.allocation.layouts import layout_of, program_layout, random_layout
from xmdd.netlist.graph import NetlistBuilder
from xmdd.synthesis.allocation.orders import orders


@pytest.mark.parametrize("seed", range(20))
def test_every_order_has_each_stored_and_once_after_all_that_it_reads(seed):
    layout = random_layout(seed)
    below = [set() for _ in range(layout.netlist.first_node)]
    for _, (a, b) in layout.netlist.nodes:
        below.append({a >> 1, b >> 1} | below[a >> 1] | below[b >> 1])
    found = list(orders(layout))
    assert len(set(map(tuple, found))) == len(found)
    for order in found:
        assert sorted(order) == layout.stored
        assert all(below[signal].isdisjoint(order[at:]) for at, signal in enumerate(order))


def test_a_tree_that_was_made_level_by_level_is_also_walked_depth_first():
    builder = NetlistBuilder(16)
    level = list(builder.inputs)
    while len(level) > 1:
        level = [builder.both(*level[at : at + 2]) ^ 1 for at in range(0, len(level), 2)]
    layout = layout_of(builder.finish(level))

    def most_waiting(order):
        waiting, most = set(), 0
        for signal in order:
            waiting -= {literal >> 1 for literal in layout.netlist.node(signal).operands}
            waiting.add(signal)
            most = max(most, len(waiting))
        return most

    own, *others = map(most_waiting, orders(layout))
    assert (own, min(others)) == (8, 4)


def test_similar_orders_can_be_left_out():
    layout = program_layout(lambda x, y: x * y == 3001 * 3989, 12)
    every, distinct = list(orders(layout)), list(orders(layout, similar=False))
    assert distinct[0] == every[0]
    assert 1 < len(distinct) < len(every)
    for one, other in combinations(distinct, 2):
        assert len({*pairwise(one)} & {*pairwise(other)}) < 0.95 * len(one)
