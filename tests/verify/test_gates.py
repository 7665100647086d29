"""A new record in the gate table needs no change in the verifier."""

from dataclasses import replace

import pytest

import xmdd
from tests.verify.mutants import wide_oracle
from xmdd.circuit.gate_table import GATES, GateType, Part
from xmdd.circuit.gates import Circuit, Gate
from xmdd.circuit.passes.certificates import Expansions
from xmdd.verify.gates import in_known_gates
from xmdd.verify.lowering import rebuilt

SWAP = tuple(Part("cx", places) for places in [(0, 1), (1, 0), (0, 1)])
RECORDS = {
    "new_swap": GateType(2, SWAP),
    "new_unand": GateType(3, GATES["unand"].lowering),
    "new_y": GateType(1),
    "new_wrapper": GateType(1, (Part("new_y", (0,)),)),
    "new_liar": GateType(2, SWAP[:1], definition=(Part("cz", (0, 1)),)),
}


@pytest.fixture(autouse=True)
def _new_records(monkeypatch):
    for name, record in RECORDS.items():
        monkeypatch.setitem(GATES, name, record)


def with_more(oracle, *gates):
    return replace(oracle, gates=(*gates, *oracle.gates))


@pytest.mark.parametrize("construction", ["network", "netlist"])
def test_an_unknown_gate_means_its_lowering(construction):
    oracle = wide_oracle(construction, "bit", False)
    swaps = Gate("new_swap", (0, 1)), Gate("new_swap", (1, 0))
    assert "lowering to Clifford+T was checked" in with_more(oracle, *swaps).verify().method
    with pytest.raises(xmdd.VerificationError):
        with_more(oracle, swaps[0]).verify()


def test_an_unknown_gate_may_measure():
    oracle = wide_oracle("netlist", "phase", True)
    gates = [gate._replace(name=gate.name.replace("unand", "new_unand")) for gate in oracle.gates]
    assert gates != list(oracle.gates)
    assert replace(oracle, gates=tuple(gates)).verify().proved


@pytest.mark.parametrize("name", ["new_swap", "new_y"])
def test_an_unknown_gate_takes_no_gadget_but_its_lowering(name):
    circuit = Circuit((Gate(name, (0, 1)[: GATES[name].arity]),), ("a", "b"), (), 0)
    assert rebuilt(circuit, [Expansions({name: (Gate("x", (0,)),)})], seconds=1) is None


def test_a_definition_that_the_lowering_does_not_meet_is_not_believed():
    liar, undoing = Gate("new_liar", (0, 1)), Gate("cz", (0, 1))
    with pytest.raises(xmdd.VerificationError):
        with_more(wide_oracle("netlist", "bit", False), liar, undoing).verify()


@pytest.mark.parametrize("name", ["new_y", "new_wrapper"])
def test_a_gate_with_no_meaning_is_undecided_and_not_taken_for_another(name):
    oracle = xmdd.synthesize(xmdd.from_expression("a"), "phase")
    with pytest.raises(xmdd.UndecidedError, match="does not know the gate 'new_y'"):
        replace(oracle, gates=(Gate(name, (0,)),)).verify()
    with pytest.raises(xmdd.UndecidedError, match="does not know the gate 'new_y'"):
        in_known_gates([Gate(name, (0,))])


def test_a_known_gate_that_newly_takes_a_bit_is_undecided(monkeypatch):
    monkeypatch.setitem(GATES, "s", replace(GATES["s"], may_be_conditioned=True))
    gates = Gate("h", (1,)), Gate("measure", (1,), 0), Gate("s", (0,), 0), Gate("x", (1,), 0)
    oracle = xmdd.synthesize(xmdd.from_expression("a"), "phase")
    with pytest.raises(xmdd.UndecidedError, match="'s' with a classical bit"):
        replace(oracle, gates=gates, ancillas=1).verify()
    with pytest.raises(xmdd.UndecidedError, match="'s' with a classical bit"):
        in_known_gates(gates)
