import pytest

import xmdd
from tests.backends.circuits import (
    AWKWARD_NAMES,
    assert_counts_are_cost,
    assert_is_oracle,
    random_circuit,
    random_table,
    unitary,
)
from tests.backends.searches import INPUTS, MARKED, TABLE, measured_oracle, search_with_qiskit
from tests.backends.states import levels, oracle_of, sorts, trial_of

pytest.importorskip("qiskit")

import numpy as np
from qiskit import QuantumCircuit, qasm2, transpile
from qiskit.circuit.library import grover_operator
from qiskit.quantum_info import Operator, Statevector
from xmdd.backends.qiskit import to_qiskit

kinds = pytest.mark.parametrize("kind", ["bit", "phase"])


def exported(table, **options):
    return xmdd.synthesize(xmdd.from_truth_table(table), **options).to_qiskit()


def test_every_gate_is_exported_as_itself():
    circuit = random_circuit(seed=0)
    assert Operator(to_qiskit(circuit)).data == pytest.approx(unitary(circuit))


def test_registers_are_named_by_role_and_empty_ones_are_left_out():
    model = xmdd.from_truth_table(random_table(0, 4, solutions=5))
    bit = xmdd.synthesize(model, ancillas=1).to_qiskit()
    assert [(r.name, r.size) for r in bit.qregs] == [("inputs", 4), ("outputs", 1), ("ancillas", 1)]
    assert (bit.num_ancillas, bit.cregs) == (1, [])
    assert bit.metadata == {"inputs": list(model.inputs), "outputs": list(model.outputs)}
    measured = measured_oracle().to_qiskit()
    assert [r.name for r in measured.qregs + measured.cregs] == ["inputs", "ancillas", "uncompute"]


def test_awkward_names_do_not_reach_qiskits_own_openqasm():
    model = xmdd.from_truth_table([0] * 127 + [1], inputs=AWKWARD_NAMES)
    circuit = xmdd.synthesize(model).to_qiskit()
    assert qasm2.loads(qasm2.dumps(circuit), strict=True).count_ops() == circuit.count_ops()


@kinds
@pytest.mark.parametrize("spare", [0, 2])
@pytest.mark.parametrize("basis", [None, ["cx", "u"]])
def test_default_transpiling_keeps_the_oracle(kind, spare, basis):
    table = random_table(5, 4, solutions=7)
    oracle = exported(table, kind=kind, ancillas=1)
    host = QuantumCircuit(oracle.num_qubits + spare).compose(oracle, range(oracle.num_qubits))
    assert_is_oracle(Operator(transpile(host, basis_gates=basis)).data, table, kind)


def test_an_oracle_composes_with_its_inverse_to_the_identity():
    oracle = exported(random_table(2, 4), ancillas=1)
    assert Operator(oracle.compose(oracle.inverse())) == Operator(np.eye(2**oracle.num_qubits))


@pytest.mark.parametrize("table", [[1, 1], [1, 0, 0, 1, 1, 1, 0, 1]])
def test_a_controlled_oracle_shows_the_global_phase(table):
    controlled = exported(table, kind="phase").control(1)
    interleaved = [value & control for value in table for control in (0, 1)]
    assert_is_oracle(Operator(controlled).data, interleaved, "phase")


def test_grover_operator_reflects_about_the_inputs_alone():
    oracle = exported(TABLE, kind="phase", ancillas=2, strategy="paper")
    assert oracle.num_ancillas
    search = oracle.copy_empty_like()
    search.h(range(INPUTS))
    probabilities = Statevector(search.compose(grover_operator(oracle))).probabilities()
    assert probabilities[list(MARKED)].sum() == pytest.approx(1)


def test_a_measured_oracle_works_in_a_grover_search_on_aer():
    assert search_with_qiskit(measured_oracle().to_qiskit()) == MARKED


def test_the_cost_of_a_measured_oracle_counts_the_conditioned_gates():
    operations = [step.operation for step in measured_oracle().to_qiskit().data]
    names = [op.blocks[0].data[0].name if op.name == "if_else" else op.name for op in operations]
    assert_counts_are_cost(names, measured_oracle().cost)


def test_the_cost_is_what_qiskit_counts():
    oracle = xmdd.synthesize(xmdd.from_truth_table(random_table(0, 6)))
    circuit = oracle.to_qiskit()
    assert_counts_are_cost(circuit.count_ops(), oracle.cost)
    assert (circuit.num_qubits, circuit.depth()) == (oracle.cost.qubits, oracle.cost.depth)


@levels
@sorts
def test_a_transpiled_oracle_acts_on_a_superposition_as_the_table_says(sort, level):
    aer = pytest.importorskip("qiskit_aer")
    oracle, trial = oracle_of(sort).to_qiskit(level=level), trial_of(sort)
    circuit = oracle.copy_empty_like()
    transpiled = transpile(oracle, basis_gates=["cx", "u", "if_else"])
    # Aer applies the global phase first, and setting the state would discard it.
    circuit.set_statevector(trial.start(oracle.num_qubits) * np.exp(1j * transpiled.global_phase))
    circuit.compose(transpiled, inplace=True)
    circuit.save_statevector(pershot=True)
    simulator = aer.AerSimulator(seed_simulator=0, max_parallel_threads=1)
    for state in simulator.run(circuit, shots=4).result().data()["statevector"]:
        trial.assert_ends_in(state.data)


@sorts
def test_the_toffoli_level_holds_the_toffolis_that_it_counts_and_no_t(sort):
    counts = oracle_of(sort).to_qiskit(level="toffoli").count_ops()
    assert counts["ccx"] == oracle_of(sort).toffolis
    assert set(counts) <= {"x", "z", "h", "s", "sdg", "cx", "cz", "ccx", "measure", "if_else"}
