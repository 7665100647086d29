import pytest

import xmdd
from tests.backends.circuits import (
    assert_counts_are_cost,
    assert_is_oracle,
    random_circuit,
    reversed_qubits,
    unitary,
)
from tests.backends.searches import MARKED, measured_oracle, search_with_cirq
from xmdd.circuit.gates import Circuit

cirq = pytest.importorskip("cirq")

from xmdd.backends.cirq import OracleGate, to_cirq  # noqa: E402

CIRCUIT = random_circuit(seed=0)
MATRIX = reversed_qubits(unitary(CIRCUIT))
LINE = cirq.LineQubit.range(4)


def test_every_gate_is_exported_as_itself_and_only_idle_qubits_get_an_identity():
    circuit = to_cirq(CIRCUIT)
    assert circuit.unitary() == pytest.approx(MATRIX)
    assert [op for op in circuit.all_operations() if op.gate == cirq.I] == [cirq.I(LINE[1])]


def test_the_users_qubits_are_taken_in_the_order_given():
    qubits = [cirq.NamedQubit("z"), cirq.GridQubit(1, 0), cirq.LineQubit(7), cirq.NamedQubit("a")]
    assert to_cirq(CIRCUIT, iter(qubits)).unitary(qubit_order=qubits) == pytest.approx(MATRIX)


@pytest.mark.parametrize(
    ("qubits", "message"),
    [
        (LINE[:3], "3 entries, but the oracle needs 4: 2 inputs, then 1 outputs, then 1 ancillas"),
        (LINE[:3] + LINE[:1], "same qubit twice"),
        (range(4), "Cirq qubits"),
        (4, "Cirq qubits"),
        (cirq.LineQid.range(4, dimension=3), "Cirq qubits"),
    ],
)
def test_unfit_qubits_are_refused(qubits, message):
    with pytest.raises(xmdd.XmddError, match=message):
        to_cirq(CIRCUIT, qubits)


def test_a_measured_oracle_works_in_a_grover_search():
    assert search_with_cirq(measured_oracle().to_cirq()) == MARKED


def test_each_call_of_a_measured_oracle_can_have_its_own_keys():
    oracle = measured_oracle()
    twice = oracle.to_cirq(key="first") + oracle.to_cirq(key="second")
    assert len(cirq.Simulator(seed=0).run(twice).measurements) == 2 * oracle.cost.measurements
    with pytest.raises(xmdd.XmddError, match="no colon"):
        oracle.to_cirq(key="a:b")


def test_the_cost_is_the_count_of_the_operations():
    names = {cirq.T: "t", cirq.T**-1: "tdg", cirq.CNOT: "cx", cirq.CZ: "cz"}
    circuit = measured_oracle().to_cirq()
    found = [
        "measure" if cirq.is_measurement(op) else names.get(op.without_classical_controls().gate)
        for op in circuit.all_operations()
    ]
    assert_counts_are_cost(found, measured_oracle().cost)
    assert len(circuit.all_qubits()) == measured_oracle().cost.qubits


def test_the_gate_decomposes_into_its_unitary():
    gate = OracleGate(CIRCUIT)
    assert cirq.unitary(gate) == pytest.approx(MATRIX)
    assert cirq.Circuit(cirq.decompose_once(gate.on(*LINE))).unitary(
        qubit_order=LINE
    ) == pytest.approx(MATRIX)


def test_the_gate_has_an_inverse_but_no_other_power():
    gate = OracleGate(CIRCUIT)
    assert cirq.unitary(cirq.inverse(gate)) == pytest.approx(MATRIX.conj().T)
    assert len({gate, gate**1, (gate**-1) ** -1, OracleGate(CIRCUIT), gate**-1}) == 2
    assert cirq.pow(gate, 0.5, default=None) is None


@pytest.mark.parametrize("table", [[0, 0], [1, 1], [1, 0, 0, 1, 1, 1, 0, 1]])
def test_the_controlled_gate_shows_the_global_phase(table):
    gate = xmdd.synthesize(xmdd.from_truth_table(table), kind="phase").to_cirq_gate()
    interleaved = [value & control for value in table for control in (0, 1)]
    assert_is_oracle(reversed_qubits(cirq.unitary(gate.controlled())), interleaved, "phase")


def test_the_diagram_names_each_wire_on_one_line():
    gate = OracleGate(Circuit((), ("a", "b\nc"), ("f",), ancillas=1))
    wires = str(cirq.Circuit(gate.on(*LINE) ** -1)).replace("─", "").splitlines()[::2]
    assert wires == ["0: Oracle(a)", r"1: Oracle('b\nc')", "2: Oracle(⊕f)", "3: Oracle(ancilla)^-1"]


def test_a_measured_oracle_is_not_a_gate():
    with pytest.raises(xmdd.XmddError, match="measure=False"):
        measured_oracle().to_cirq_gate()
