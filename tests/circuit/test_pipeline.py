"""The protocol of passes, and what it takes to add a pass or a gate."""

import random
import weakref
from dataclasses import replace

import pytest

import xmdd
from tests.verify.lowering.claims import UNITARY, act_alike, gates, random_gates
from xmdd.circuit.gate_table import GATES, GateType, _parts
from xmdd.circuit.gates import Circuit, Gate
from xmdd.circuit.passes import pipeline
from xmdd.circuit.passes.cancellation import cancel_pairs
from xmdd.circuit.passes.certificates import Replacement, with_replacements
from xmdd.verify.lowering import rebuilt

WIDE = " | ".join(f"a{i} & b{i} & c{i}" for i in range(7))
"""Too many inputs for a simulation of them all, so a proof needs the certificates."""


def cx_to_cz(circuit):
    """A pass that writes each CX as a CZ between Hadamards."""
    steps = []
    for position, (name, on, _) in enumerate(circuit.gates):
        if name == "cx":
            hadamard = Gate("h", on[1:])
            steps.append(Replacement(position, position + 1, (hadamard, Gate("cz", on), hadamard)))
    return with_replacements(circuit, reversed(steps))


def wide_oracle(**options):
    return xmdd.synthesize(xmdd.from_expression(WIDE), strategy="flow", ancillas="any", **options)


def assert_works_end_to_end(oracle, tmp_path):
    lowered = oracle.clifford_t()
    names = [gate.name for gate in lowered.gates]
    assert oracle.cost.t == names.count("t") + names.count("tdg")
    assert oracle.cost.cx == names.count("cx") + names.count("cz")
    assert "lowering to Clifford+T was checked" in str(oracle.verify())
    assert oracle.toffoli_level().verify().proved
    assert oracle.to_qasm().count("\ncx ") == names.count("cx")
    assert oracle.to_qasm(level="toffoli").count("\nccx ") == oracle.toffolis
    for each in (oracle, lowered):
        each.save(tmp_path / "oracle.json")
        loaded = xmdd.load_oracle(tmp_path / "oracle.json")
        assert loaded == each
        assert loaded.verify().proved


def test_any_sequence_of_passes_is_rebuilt_from_its_certificates(monkeypatch):
    rng, passes = random.Random(0), [*pipeline.PASSES, cx_to_cz]
    for _ in range(100):
        monkeypatch.setattr(pipeline, "PASSES", rng.choices(passes, k=5))
        circuit = Circuit(random_gates(rng, 20, names=[*UNITARY, "ccx", "ccz", "rccx"]), (), (), 3)
        result = pipeline.to_clifford_t(circuit).gates
        assert rebuilt(circuit, pipeline.certificates_of(circuit), 60) == result
        assert act_alike(circuit.gates, result)


def test_no_certificate_outlives_its_pass_when_nobody_verifies(monkeypatch):
    made = []

    def cancel(circuit):
        result, certificate = cancel_pairs(circuit)
        made.append(weakref.ref(certificate.firsts))
        return result, certificate

    def look(circuit):
        made.append(made[0]() is None)
        return with_replacements(circuit, [])

    monkeypatch.setattr(pipeline, "PASSES", (cancel, look, cancel))
    assert pipeline.to_clifford_t(Circuit(gates("x 0, x 0"), (), (), 1)).gates == ()
    assert made[1:] == [True]


@pytest.mark.parametrize("place", [0, 1, 4])
def test_a_new_pass_is_one_function_and_one_line(monkeypatch, tmp_path, place):
    before = wide_oracle().clifford_t()
    passes = list(pipeline.PASSES)
    passes.insert(place, cx_to_cz)
    monkeypatch.setattr(pipeline, "PASSES", passes)
    oracle = wide_oracle()
    assert oracle.clifford_t().gates != before.gates
    assert_works_end_to_end(oracle, tmp_path)


def test_a_pass_that_hides_what_it_did_is_found_out(monkeypatch):
    def hide(circuit):
        _, certificate = with_replacements(circuit, [])
        return replace(circuit, gates=circuit.gates + gates("z 0")), certificate

    monkeypatch.setattr(pipeline, "PASSES", (*pipeline.PASSES, hide))
    with pytest.raises(xmdd.VerificationError, match="phase"):
        wide_oracle().verify()


def with_new_gate(monkeypatch, name, definition):
    """An oracle that ends with two controlled swaps, which undo each other."""
    swap = GateType(
        3,
        (*_parts("cx c b"), *GATES["ccx"].lowering, *_parts("cx c b")),
        definition=_parts(definition) if definition else (),
    )
    monkeypatch.setitem(GATES, name, swap)
    oracle = wide_oracle()
    return replace(oracle, gates=oracle.gates + gates(f"{name} 0 1 2, {name} 0 2 1"))


def test_a_new_gate_is_one_record(monkeypatch, tmp_path):
    oracle = with_new_gate(monkeypatch, "cswap", "cx c b, ccx a b c, cx c b")
    assert (GATES["cswap"].t, GATES["cswap"].cx) == (7, 8)
    assert oracle.toffolis == wide_oracle().toffolis + 2
    assert_works_end_to_end(oracle, tmp_path)
    with pytest.raises(xmdd.VerificationError, match="not restored"):
        replace(oracle, gates=oracle.gates[:-1]).verify()


def test_a_new_gate_needs_no_definition(monkeypatch, tmp_path):
    assert_works_end_to_end(with_new_gate(monkeypatch, "plain_cswap", None), tmp_path)


def test_a_new_gate_whose_lowering_is_not_its_definition_proves_nothing(monkeypatch):
    oracle = with_new_gate(monkeypatch, "false_swap", "x a, x a")
    with pytest.raises(xmdd.VerificationError):
        replace(oracle, gates=oracle.gates[:-1]).verify()
