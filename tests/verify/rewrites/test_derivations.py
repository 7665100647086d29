import json
import math
from random import Random

import pytest

from tests.netlists import prefix_adder, random_netlist, ripple_adder, wrong_on_one_input
from xmdd.errors import InputError
from xmdd.netlist.derivation import Lemma, Rewrite, Step, from_json, to_json
from xmdd.netlist.graph import Netlist, NetlistBuilder, Node
from xmdd.verify.rewrites import are_equal, is_derived

NEVER = math.inf


def regrouped(netlist, random):
    builder = NetlistBuilder(netlist.width)
    literals = [0, *builder.inputs]
    for is_xor, operands in netlist.nodes:
        parts = [literals[each >> 1] ^ each & 1 for each in operands]
        while len(parts) > 1:
            random.shuffle(parts)
            parts.append((builder.xor if is_xor else builder.both)(parts.pop(), parts.pop()))
        literals.append(parts[0])
    return builder.finish(literals[root >> 1] ^ root & 1 for root in netlist.roots)


@pytest.mark.parametrize("seed", range(10))
def test_regrouping_is_proved_and_one_wrong_input_in_2_to_the_40_is_not(seed):
    random = Random(seed)
    netlist = random_netlist(random, 40, 120)
    other = regrouped(netlist, random)
    assert are_equal(netlist, other, NEVER)
    assert not are_equal(netlist, wrong_on_one_input(other, random), NEVER)


@pytest.mark.parametrize("bits", [20, pytest.param(64, marks=pytest.mark.slow)])
def test_a_prefix_adder_equals_a_ripple_carry_adder(bits):
    assert are_equal(ripple_adder(bits), prefix_adder(bits), NEVER)
    assert are_equal(prefix_adder(bits), ripple_adder(bits), NEVER)


def test_nothing_is_proved_after_the_deadline():
    assert not are_equal(ripple_adder(20), prefix_adder(20), -math.inf)


def test_false_lemmas_prove_nothing():
    netlist = ripple_adder(20)
    wrong = wrong_on_one_input(netlist, Random(0))
    for leaves in [(), (1, 21), (netlist.roots[0] >> 1,), (-1,), (10**9,)]:
        lemma = Lemma(netlist.roots[0], wrong.roots[0], leaves)
        assert not is_derived(netlist, (Step(wrong, (lemma,)),), NEVER)


@pytest.mark.parametrize("leaves", [(), (1, 2), (21,), (21, 22)])
def test_a_false_rewrite_proves_nothing(leaves):
    conjunction, parity = Node(False, (2, 4)), Node(True, (2, 4))
    rewrite = Rewrite((parity,), (42,), (44,), leaves)
    step = Step(Netlist(20, (parity,), (42,)), rewrites=(rewrite,))
    assert not is_derived(Netlist(20, (conjunction,), (42,)), (step,), NEVER)


def test_a_rewrite_that_closes_a_loop_proves_nothing():
    netlist = Netlist(20, (Node(False, (2, 4)),), (42,))
    rewrite = Rewrite((Node(False, (42, 2)),), (42,), (44,), (1, 2))
    assert not is_derived(netlist, (Step(Netlist(20, (), (2,)), rewrites=(rewrite,)),), NEVER)


@pytest.mark.parametrize("node", [Node(False, (2, 42)), Node(False, (2, -2)), Node(True, (2, 5))])
def test_a_malformed_netlist_is_not_even_equal_to_itself(node):
    netlist = Netlist(20, (node,), (42,))
    assert not are_equal(netlist, netlist, NEVER)


def test_a_derivation_survives_json():
    rewrite = Rewrite((Node(True, (2, 4)),), (8,), (11,), (1, 2))
    derivation = (Step(prefix_adder(3), (Lemma(2, 2, (1,)),), (rewrite,)),)
    assert from_json(json.loads(json.dumps(to_json(derivation))), ripple_adder(3)) == derivation


@pytest.mark.parametrize(
    "rows",
    [
        None,
        [[]],
        [[[[0, 2, 4]], [6], [], []]],
        [[[[0, 2, 6]], [6, 6], [], []]],
        [[[[2, 2, 4]], [6, 6], [], []]],
        [[[[0, 2, 4]], [6, 8], [], []]],
        [[[[0, 2, 4.0]], [6, 6], [], []]],
        [[[[0, 2, 4]], [6, 6], [[1]], []]],
        [[[[0, 2, 4]], [6, 6], [], [[[], [], [], ["x"]]]]],
    ],
)
def test_damaged_json_is_an_input_error(rows):
    with pytest.raises(InputError, match="damaged"):
        from_json(rows, ripple_adder(1))
