from dataclasses import replace
from random import Random

import pytest

import xmdd
from tests.netlists import random_netlist
from xmdd.bdd.tables import variable_table
from xmdd.circuit.block import Specification
from xmdd.circuit.gates import Circuit, Gate
from xmdd.circuit.signature import Register, Role, Signature
from xmdd.verify import specification
from xmdd.verify.logic import prove_gates
from xmdd.verify.samples import assignment_in_pattern, random_inputs
from xmdd.verify.simulation.parallel import simulate_patterns
from xmdd.verify.simulation.sparse import simulate_sparse

TARGET_FIRST = Specification(
    xmdd.from_expression("a ^ c", inputs=list("abc")),
    Signature((Register("outputs", Role.TARGET, 1), Register("inputs", Role.KEPT, 3))),
)
METHODS = {
    "symbolic": lambda circuit: prove_gates(circuit, TARGET_FIRST, seconds=60),
    "patterns": lambda circuit: simulate_patterns(
        circuit, TARGET_FIRST, [variable_table(at, 4) for at in range(4)], 4
    ),
    "amplitudes": lambda circuit: simulate_sparse(circuit, TARGET_FIRST, list(range(16))),
}


@pytest.mark.parametrize("method", METHODS)
def test_the_signature_says_which_qubit_is_which(method):
    right = Circuit((Gate("cx", (1, 0)), Gate("cx", (3, 0))), tuple("abc"), ("f",), 0)
    METHODS[method](right)
    with pytest.raises(xmdd.VerificationError) as caught:
        METHODS[method](replace(right, gates=(*right.gates, Gate("cx", (2, 1)))))
    assert caught.value.counterexample["b"] == 1
    assert method == "amplitudes" or "the input 'a' is not restored" in str(caught.value)


def test_a_large_netlist_is_simulated_in_slices_with_the_same_result(monkeypatch):
    rng, ones = Random(0), (1 << 100) - 1
    netlist, inputs = random_netlist(rng, 8, 40), [rng.getrandbits(100) for _ in range(8)]
    monkeypatch.setattr(specification, "_MOST_VALUE_BITS", 2_000)
    assert specification.evaluate(netlist, inputs, ones) == netlist.simulate(inputs, ones)


def test_random_inputs_reach_a_wide_and_and_a_wide_or():
    inputs = random_inputs(48, 1024, Random(0))
    assert {0, 2**48 - 1} <= {assignment_in_pattern(inputs, at) for at in range(1024)}
