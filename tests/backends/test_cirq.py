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
from tests.backends.states import levels, oracle_of, sorts, trial_of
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


@sorts
def test_the_gate_is_its_own_inverse_and_has_no_other_power(sort):
    gate = oracle_of(sort).to_cirq_gate()
    assert len({gate, gate**1, cirq.inverse(gate), oracle_of(sort).to_cirq_gate()}) == 1
    assert cirq.inverse(gate.controlled()) == gate.controlled() != gate
    assert cirq.pow(gate, 0.5, default=None) is None


@pytest.mark.parametrize("table", [[0, 0], [1, 1], [1, 0, 0, 1, 1, 1, 0, 1]])
def test_the_controlled_gate_shows_the_global_phase(table):
    gate = xmdd.synthesize(xmdd.from_truth_table(table), kind="phase").to_cirq_gate()
    interleaved = [value & control for value in table for control in (0, 1)]
    assert_is_oracle(reversed_qubits(cirq.unitary(gate.controlled())), interleaved, "phase")


def test_the_diagram_names_each_wire_on_one_line():
    gate = OracleGate(Circuit((), ("a", "b\nc"), ("f",), ancillas=1))
    wires = str(cirq.Circuit(gate.on(*LINE))).replace("─", "").splitlines()[::2]
    assert wires == ["0: Oracle(a)", r"1: Oracle('b\nc')", "2: Oracle(⊕f)", "3: Oracle(ancilla)"]


def final_state(circuit, qubits, trial, seed=0):
    """Qubits that the circuit allocated come last."""
    qubits = [*qubits, *sorted(circuit.all_qubits() - set(qubits))]
    start = trial.start(len(qubits))
    simulator = cirq.Simulator(seed=seed, dtype=start.dtype.type, split_untangled_states=False)
    return simulator.simulate(
        circuit, qubit_order=qubits[::-1], initial_state=start
    ).final_state_vector


@levels
@sorts
def test_the_circuit_and_the_gate_act_on_a_superposition_as_the_table_says(sort, level):
    oracle, trial = oracle_of(sort), trial_of(sort)
    qubits = cirq.LineQubit.range(oracle.cost.qubits)
    gate = oracle.to_cirq_gate(level=level)
    for seed, circuit in enumerate([oracle.to_cirq(level=level), cirq.Circuit(gate(*qubits))]):
        trial.assert_ends_in(final_state(circuit, qubits, trial, seed))


@levels
@sorts
@pytest.mark.parametrize("values", [(1,), (0, 1)])
def test_the_controlled_gate_and_its_decomposition_act_only_under_the_controls(sort, level, values):
    gate, trial = oracle_of(sort).to_cirq_gate(level=level), trial_of(sort, values)
    qubits = cirq.LineQubit.range(len(values) + gate.num_qubits())
    operation = gate(*qubits[len(values) :])
    for qubit, value in reversed(list(zip(qubits, values, strict=False))):
        operation = operation.controlled_by(qubit, control_values=[value])
    for operations in ([operation], cirq.decompose_once(operation)):
        trial.assert_ends_in(final_state(cirq.Circuit(operations), qubits, trial))


@pytest.mark.parametrize("sort", ["bit", "measured bit"])
def test_a_control_costs_two_ands_for_each_output_at_most(sort):
    oracle = oracle_of(sort)
    control, *qubits = cirq.LineQubit.range(1 + oracle.cost.qubits)
    operations = cirq.decompose_once(oracle.to_cirq_gate()(*qubits).controlled_by(control))
    t = sum(operation.gate in (cirq.T, cirq.T**-1) for operation in operations)
    assert oracle.cost.t < t <= oracle.cost.t + 8 * len(oracle.outputs)


def test_controls_that_are_not_one_value_of_qubits_are_left_to_cirq():
    gate = oracle_of("phase").to_cirq_gate()
    assert isinstance(gate.controlled(control_values=[(0, 1)]), cirq.ControlledGate)
    assert isinstance(gate.controlled(control_qid_shape=(3,)), cirq.ControlledGate)
    assert gate.controlled(0) is gate


def measured_call(**options):
    gate = measured_oracle().to_cirq_gate(**options)
    return gate.on(*cirq.LineQubit.range(gate.num_qubits()))


def test_a_measured_gate_declares_the_keys_of_its_decomposition():
    call = measured_call(key="k")
    for operation in (call, call.controlled_by(cirq.NamedQubit("control"))):
        keys = cirq.Circuit(cirq.decompose_once(operation)).all_measurement_key_names()
        assert cirq.measurement_key_names(operation) == keys >= {"k_0"}
        assert cirq.is_measurement(operation)
    assert not cirq.is_measurement(OracleGate(CIRCUIT))


def test_the_keys_of_a_gate_can_be_mapped_and_scoped_by_repetitions():
    call = measured_call()
    keys = cirq.measurement_key_names(call)
    repeated = cirq.CircuitOperation(
        cirq.FrozenCircuit(call),
        repetitions=2,
        use_repetition_ids=True,
        measurement_key_map={"uncompute_0": "first"},
    )
    renamed = keys - {"uncompute_0"} | {"first"}
    result = cirq.Simulator().run(cirq.Circuit(repeated))
    assert set(result.measurements) == {f"{turn}:{key}" for turn in "01" for key in renamed}


@pytest.mark.parametrize("key", ["uncompute", "no name; of a register"])
@pytest.mark.parametrize("level", ["clifford_t", "toffoli"])
@pytest.mark.parametrize("version", ["2.0", "3.0"])
def test_qasm_of_three_calls_of_a_measured_gate_is_the_oracle(key, level, version):
    pytest.importorskip("ply")
    from cirq.contrib.qasm_import import circuit_from_qasm

    model = xmdd.from_expression("a & b & c & d")
    oracle = xmdd.synthesize(model, "phase", ancillas="any", measure=True)
    assert oracle.cost.measurements
    qubits = cirq.LineQubit.range(oracle.cost.qubits)
    call = oracle.to_cirq_gate(key=key, level=level).on(*qubits)
    text = cirq.Circuit(cirq.H.on_each(qubits[:4]), call, call, call).to_qasm(version=version)
    declarations = [line for line in text.splitlines() if line.startswith(("creg", "bit"))]
    assert len(set(declarations)) == len(declarations) == 3 * oracle.cost.measurements
    if version == "2.0":
        state = cirq.Simulator(seed=1).simulate(circuit_from_qasm(text)).final_state_vector
        amplitudes = state.reshape(16, -1)[:, 0]
        assert amplitudes / amplitudes[0] == pytest.approx([1] * 15 + [-1], abs=1e-5)
        assert abs(amplitudes[0]) == pytest.approx(0.25, abs=1e-5)


def test_qasm_of_a_gate_whose_controls_take_ancillas_names_the_way_out():
    call = measured_call().controlled_by(*cirq.NamedQubit.range(6, prefix="c"))
    with pytest.raises(xmdd.InputError, match="decompose_once"):
        cirq.qasm(cirq.Circuit(call))
    assert "measure" in cirq.qasm(cirq.Circuit(cirq.decompose_once(call)))
