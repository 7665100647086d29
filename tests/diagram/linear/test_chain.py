from itertools import accumulate

from hypothesis import given

from tests.functions import model_of, random_table, tables
from xmdd.diagram.linear.chain import Basis
from xmdd.diagram.linear.sifting import sift
from xmdd.gf2 import bits, rank
from xmdd.support.permutations import plain_changes


def chain_of(table, outputs=1):
    basis = Basis.of_bdd(model_of(table, outputs).bdd)
    return basis.chain(basis.outputs)


def evaluate(chain, assignment):
    values = {0: 1}

    def value(vector):
        return sum(values[slot] for slot in bits(vector)) % 2

    for level in reversed(chain.levels):
        x = (level.variable >> 1 & assignment).bit_count() % 2
        values |= {slot: value(low) ^ x & value(d) for slot, (low, d) in level.rows.items()}
    return sum(value(root) << output for output, root in enumerate(chain.roots))


@given(tables(7, 3))
def test_sifting_keeps_the_function_and_adds_no_and(case):
    chain = chain_of(*case)
    sifted = sift(chain, work=20_000, restarts=1)
    assert [evaluate(sifted, k) for k in range(len(case[0]))] == case[0]
    assert sifted.ands <= chain.ands
    assert rank(level.variable for level in sifted.levels) == len(sifted.levels)


@given(tables(7, 3))
def test_a_sifted_chain_stays_minimal(case):
    sifted = sift(chain_of(*case), work=20_000)
    basis = Basis.of_chain(sifted)
    assert basis.chain(basis.outputs).ands == sifted.ands


@given(tables(7, 3))
def test_a_reversed_chain_has_the_same_function(case):
    basis = Basis.of_reversed(chain_of(*case))
    backwards = basis.chain(basis.outputs)
    assert [evaluate(backwards, k) for k in range(len(case[0]))] == case[0]
    assert [level.variable for level in backwards.levels] == sorted(
        level.variable for level in backwards.levels
    )


def test_a_random_function_of_ten_inputs_has_at_most_57_ands():
    assert 54 <= chain_of(random_table(0, 10)).ands <= 57


def test_plain_changes_visit_every_order_once():
    def swap(order, at):
        return (*order[:at], order[at + 1], order[at], *order[at + 2 :])

    orders = list(accumulate(plain_changes(5), swap, initial=tuple(range(5))))
    assert len(orders) == len(set(orders)) == 120
