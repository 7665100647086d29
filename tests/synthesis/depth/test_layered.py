import random
from functools import partial

import pytest

from tests.netlists import random_netlist
from tests.writers import meets, signature_of, table_of, written
from xmdd.netlist.graph import NetlistBuilder
from xmdd.netlist.two_input import with_shallow_ands
from xmdd.synthesis.depth.layers import layered


def in_layers(netlist, kind, measure, limit):
    signature = signature_of(netlist, kind)
    write = partial(layered, with_shallow_ands(netlist), signature, limit, ())
    emitter = written(write, signature.qubits, measure)
    assert meets(emitter, signature, table_of(netlist))
    return emitter


@pytest.mark.parametrize("seed", range(12))
def test_layers_are_exact_and_copies_never_take_a_t_gate(seed):
    kind = ["bit", "phase"][seed % 2]
    netlist = random_netlist(random.Random(seed), 5, 20, outputs=3)
    netlist = netlist if kind == "bit" else netlist.with_one_output()
    found = [in_layers(netlist, kind, seed % 4 < 2, limit).gates for limit in (0, None)]
    assert len({sum(len(gate.qubits) == 3 for gate in gates) for gates in found}) == 1


@pytest.mark.parametrize(("limit", "ancillas"), [(0, 3), (4, 4), (None, 5)])
def test_a_shared_operand_is_copied_while_the_limit_lasts(limit, ancillas):
    builder = NetlistBuilder(4)
    shared, *others = builder.inputs
    netlist = builder.finish([builder.both(shared, other ^ 1) for other in others])
    emitter = in_layers(netlist, "bit", True, limit)
    assert emitter.ancillas == ancillas
    assert all(0 in gate.qubits for gate in emitter.gates if gate.name == "unand")
