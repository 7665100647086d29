import random
from functools import partial

import pytest

from tests.netlists import random_netlist
from tests.writers import meets, signature_of, table_of, written
from xmdd.circuit.builder import NoCircuitError
from xmdd.netlist.graph import NetlistBuilder
from xmdd.netlist.two_input import with_aligned_trees
from xmdd.synthesis.allocation.layout import Layout
from xmdd.synthesis.allocation.sweeps import write_swept


def swept(netlist, kind, measure=False, limit=0, most=99):
    signature = signature_of(netlist, kind)
    layout = Layout(with_aligned_trees(netlist), signature)
    return written(partial(write_swept, layout, limit, most), signature.qubits, measure)


@pytest.mark.parametrize("seed", range(30))
def test_a_swept_netlist_is_exact(seed):
    netlist = random_netlist(random.Random(seed), 6, 40, outputs=1 + seed % 3)
    kind = ["bit", "phase"][seed % 2]
    netlist = netlist if kind == "bit" else netlist.with_one_output()
    emitter = swept(netlist, kind, measure=seed % 3 == 0, limit=seed % 4)
    assert meets(emitter, signature_of(netlist, kind), table_of(netlist), samples=12)


def carry_out(bits):
    builder = NetlistBuilder(2 * bits + 1)
    carry, *inputs = builder.inputs
    for a, b in zip(inputs[:bits], inputs[bits:], strict=True):
        carry = builder.xor(builder.both(builder.xor(a, carry), builder.xor(b, carry)), carry)
    return builder.finish([carry])


@pytest.mark.parametrize("bits", [2, 3, 5])
def test_a_chain_of_carries_takes_no_ancilla(bits):
    emitter = swept(netlist := carry_out(bits), "bit")
    assert meets(emitter, signature_of(netlist, "bit"), table_of(netlist))
    assert emitter.ancillas == 0


def test_sweeps_give_up_past_their_most_ancillas():
    netlist = random_netlist(random.Random(1), 6, 40)
    needed = swept(netlist, "bit").ancillas
    assert swept(netlist, "bit", most=needed).ancillas == needed > 0
    with pytest.raises(NoCircuitError):
        swept(netlist, "bit", most=needed - 1)


@pytest.mark.parametrize(("width", "ancillas"), [(4, 1), (5, 0)])
def test_a_wide_product_takes_an_ancilla_only_if_it_can_borrow_none(width, ancillas):
    builder = NetlistBuilder(width)
    emitter = swept(netlist := builder.finish([builder.all_of(builder.inputs[:4])]), "phase")
    assert meets(emitter, signature_of(netlist, "phase"), table_of(netlist), samples=32)
    assert emitter.ancillas == ancillas
