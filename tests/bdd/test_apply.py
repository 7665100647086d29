import sys
from random import Random

import pytest

from xmdd.bdd import FALSE, TRUE
from xmdd.bdd.apply import BddAlgebra, OutOfSteps
from xmdd.bdd.tables import variable_tables


def cube(algebra, levels):
    edge = TRUE
    for level in reversed(levels):
        edge = algebra.node(level, FALSE, edge)
    return edge


def test_each_function_that_apply_makes_has_one_edge_and_the_right_table():
    algebra, random, (inputs, ones) = BddAlgebra(range(5)), Random(0), variable_tables(5)
    tables = {FALSE: 0} | {cube(algebra, [level]): inputs[level] for level in range(5)}
    for _ in range(600):
        tables |= {edge ^ 1: table ^ ones for edge, table in tables.items()}
        (a, x), (b, y) = random.choices(list(tables.items()), k=2)
        is_xor = random.random() < 0.5
        table = x ^ y if is_xor else x & y
        assert tables.setdefault(algebra.apply(is_xor, a, b), table) == table
    assert len(set(tables.values())) == len(tables) > 300
    assert algebra.finish(tables).simulate(inputs, ones) == list(tables.values())


def test_a_bdd_may_be_deeper_than_pythons_stack():
    levels = range(4 * sys.getrecursionlimit())
    algebra = BddAlgebra(levels)
    evens, odds = cube(algebra, levels[::2]), cube(algebra, levels[1::2])
    assert algebra.apply(False, evens, odds) == cube(algebra, levels)


def test_work_stops_once_the_steps_are_spent():
    algebra = BddAlgebra(range(20), most_steps=5)
    algebra.apply(False, cube(algebra, range(0, 20, 2)), cube(algebra, range(1, 20, 2)))
    with pytest.raises(OutOfSteps):
        algebra.apply(True, cube(algebra, [0]), cube(algebra, [1]))
