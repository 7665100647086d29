"""What `verify()` does where its first method has no room."""

from dataclasses import replace

import pytest

import xmdd
from tests.verify.mutants import inverse, wide_oracle
from xmdd.circuit.gates import Gate
from xmdd.verify import verification


def test_clifford_t_gates_that_come_without_their_logic_gates_can_be_proved():
    oracle = xmdd.synthesize(xmdd.from_expression(" ^ ".join(f"a{i} & b{i}" for i in range(12))))
    result = replace(oracle.clifford_t(), lowered_from=None).verify()
    assert result.proved
    assert "lowering" not in result.method


def test_the_links_prove_a_circuit_of_too_many_qubits_to_simulate(monkeypatch):
    monkeypatch.setattr(verification, "_MOST_PATTERN_BITS", 8)
    assert "with truth tables" in xmdd.synthesize(xmdd.from_expression("a & b")).verify().method


def test_hadamards_that_patterns_cannot_follow_are_followed_by_amplitudes():
    oracle = wide_oracle("walk", "phase", True)
    half = [Gate("h", (0,)), Gate("t", (0,))] * 9
    tangle = [*half, *map(inverse, half[::-1])]
    lowered = oracle.clifford_t().gates
    result = replace(oracle, gates=(*tangle, *lowered)).verify(seconds=0)
    assert not result.proved
    assert "on a superposition of" in result.method
    with pytest.raises(xmdd.VerificationError):
        replace(oracle, gates=(*tangle, Gate("z", (1,)), *lowered)).verify(seconds=0)


def test_the_proof_of_a_program_says_that_it_starts_from_the_model():
    oracle = xmdd.synthesize(xmdd.from_program(lambda x: x == 2, {"x": 2}))
    assert "This starts from the model, which matched its program" in str(oracle.verify())
