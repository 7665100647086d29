import random
from functools import partial

import pytest

import xmdd
from tests.functions import is_oracle
from tests.netlists import random_netlist
from tests.writers import is_tallied_exactly, meets, signature_of, table_of, written
from xmdd.circuit.builder import estimate_of
from xmdd.netlist.graph import NetlistBuilder
from xmdd.netlist.two_input import with_aligned_trees
from xmdd.synthesis.allocation.forward import write_forward
from xmdd.synthesis.allocation.layout import Layout


@pytest.mark.parametrize("seed", range(24))
def test_a_forward_pass_is_exact_and_a_tally_prices_it(seed):
    netlist, measure = random_netlist(random.Random(seed), 6, 30, outputs=3), seed % 3 == 0
    kind = ["bit", "phase"][seed % 2]
    netlist = netlist if kind == "bit" else netlist.with_one_output()
    signature = signature_of(netlist, kind)
    layout = Layout(with_aligned_trees(netlist), signature, widest=[None, 2][seed // 12])
    write = partial(write_forward, layout, None, seed % 4)
    assert meets(written(write, signature.qubits, measure), signature, table_of(netlist))
    assert is_tallied_exactly(write, signature.qubits, measure)


def test_a_value_that_only_cancelled_terms_read_does_not_block_an_erasure():
    table = [3, 0, 1, 0, 1, 3, 1, 6, 1, 5, 1, 0, 0, 3, 2, 1]
    synthesize = partial(
        xmdd.synthesize, xmdd.from_truth_table(table, outputs=3), "phase", strategy="netlist"
    )
    try:
        oracle = synthesize(ancillas=1)
    except xmdd.BudgetError as refusal:
        oracle = synthesize(ancillas=refusal.enough)
    assert is_oracle(oracle, table)


def forward(netlist, kind, copies=0):
    signature = signature_of(netlist, kind)
    write = partial(write_forward, Layout(with_aligned_trees(netlist), signature), None, copies)
    emitter = written(write, signature.qubits)
    assert meets(emitter, signature, table_of(netlist), samples=32)
    return estimate_of(emitter.gates, emitter.ancillas)


def test_products_that_share_a_factor_are_one_run():
    builder = NetlistBuilder(4)
    shared, *others = builder.inputs
    roots = [builder.both(shared ^ 1, builder.xor(shared, other)) for other in others]
    assert forward(builder.finish(roots), "bit").t == 4 * 3 + 3


def test_products_that_share_their_outputs_are_one_run():
    builder = NetlistBuilder(6)
    total = builder.parity_of(map(builder.both, builder.inputs[:3], builder.inputs[3:]))
    assert forward(builder.finish([total, total ^ 1]), "bit").t == 4 * 3 + 3


def test_an_xor_is_copied_if_gathering_it_would_lengthen_other_values():
    builder = NetlistBuilder(6)
    a, b, *others = builder.inputs
    factors = [builder.xor(a, b), a, b]
    netlist = builder.finish([builder.both(each, other) for each in factors for other in others])
    assert [forward(netlist, "bit", copies).ancillas for copies in (0, 1)] == [0, 1]
