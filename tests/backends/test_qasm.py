import re

import pytest
from xmdd.backends.qasm import to_qasm

import xmdd
from tests.backends.circuits import (
    AWKWARD_NAMES,
    assert_counts_are_cost,
    assert_is_oracle,
    random_circuit,
    random_table,
    reversed_qubits,
    unitary,
)
from tests.backends.states import oracle_of, trial_of
from xmdd.circuit.gates import Circuit, Gate

versions = pytest.mark.parametrize("version", [2, 3])


def read_with_qiskit(text, version):
    qiskit = pytest.importorskip("qiskit")
    if version == 2:
        return qiskit.qasm2.loads(text, strict=True)
    pytest.importorskip("qiskit_qasm3_import")
    return pytest.importorskip("qiskit.qasm3").loads(text)


def read_with_cirq(text):
    pytest.importorskip("cirq")
    pytest.importorskip("ply")
    from cirq.contrib.qasm_import import circuit_from_qasm

    return circuit_from_qasm(text)


def matrix_as_read(reader, text, version, qubits):
    framework = pytest.importorskip(reader)
    if reader == "qiskit":
        from qiskit.quantum_info import Operator

        return Operator(read_with_qiskit(text, version)).data
    if reader == "cirq":
        order = framework.NamedQubit.range(qubits, prefix="q_")
        return read_with_cirq(text).unitary(qubit_order=order[::-1])
    return reversed_qubits(framework.Circuit.from_qasm(text).to_matrix())


readers = pytest.mark.parametrize("reader", ["qiskit", "cirq", "pyzx"])


@readers
@versions
def test_every_gate_is_read_back_as_itself(reader, version):
    circuit = random_circuit(seed=version)
    matrix = matrix_as_read(reader, to_qasm(circuit, version), version, circuit.qubits)
    assert matrix == pytest.approx(unitary(circuit))


@readers
@versions
def test_awkward_names_change_nothing(reader, version):
    circuit = Circuit((Gate("t", (6,)),), AWKWARD_NAMES[:-1], AWKWARD_NAMES[-1:], ancillas=0)
    matrix = matrix_as_read(reader, to_qasm(circuit, version), version, circuit.qubits)
    assert abs(matrix - unitary(circuit)).max() < 1e-9


@readers
def test_the_phase_oracle_of_true_is_minus_the_identity(reader):
    oracle = xmdd.synthesize(xmdd.from_expression("p | ~p"), kind="phase")
    assert_is_oracle(matrix_as_read(reader, oracle.to_qasm(), 2, 1), [1, 1], "phase")


@versions
def test_qiskit_reads_a_measured_oracle_that_works_in_a_grover_search(version):
    pytest.importorskip("qiskit_aer")
    from tests.backends.searches import MARKED, measured_oracle, search_with_qiskit

    circuit = read_with_qiskit(measured_oracle().to_qasm(version), version)
    assert search_with_qiskit(circuit) == MARKED


@versions
def test_cirq_reads_a_measured_oracle_that_works_in_a_grover_search(version):
    from tests.backends.searches import MARKED, measured_oracle, search_with_cirq

    assert search_with_cirq(read_with_cirq(measured_oracle().to_qasm(version))) == MARKED


def test_qiskit_reads_a_file_with_very_many_names():
    circuit = Circuit((), tuple(f"x{i}" for i in range(20_000)), (), ancillas=0)
    assert read_with_qiskit(to_qasm(circuit), 2).num_qubits == 20_000


@versions
def test_names_stand_only_in_ascii_comments(version):
    plain, awkward = (
        to_qasm(Circuit((Gate("x", (0,)),), names, (), ancillas=2), version)
        for names in (tuple("abcdefg"), AWKWARD_NAMES)
    )
    assert awkward.isascii()
    assert awkward.count(";") == plain.count(";")
    assert re.sub("//[ -~]*", "", awkward) == re.sub("//[ -~]*", "", plain)


@versions
@pytest.mark.parametrize("measure", [False, True])
def test_the_cost_is_the_count_of_the_statements(version, measure):
    model = xmdd.from_truth_table(random_table(1, 5))
    oracle = xmdd.synthesize(model, ancillas="any", measure=measure)
    text = oracle.to_qasm(version=version)
    assert_counts_are_cost(re.findall(r"(\w+) q\[\d+\][,; ]", text), oracle.cost)
    assert (oracle.cost.measurements > 0) == measure


def test_a_table_with_no_inputs_is_one_x():
    text = xmdd.synthesize(xmdd.from_truth_table([1])).to_qasm()
    assert text.endswith("qreg q[1];\nx q[0];\n")


@pytest.mark.parametrize("version", [1, "3", 2.0, [2]])
def test_an_unknown_version_is_refused(version):
    with pytest.raises(xmdd.XmddError, match="must be 2 or 3"):
        to_qasm(random_circuit(0), version)


@pytest.mark.parametrize(
    ("options", "message"),
    [({"dialect": "ibm"}, "one of standard, braket"), ({"version": 2, "dialect": "braket"}, "3")],
)
def test_a_dialect_that_does_not_exist_is_refused(options, message):
    with pytest.raises(xmdd.InputError, match=message):
        to_qasm(random_circuit(0), **options)


@readers
@versions
def test_the_toffoli_level_is_read_back_as_the_oracle(reader, version):
    oracle, trial = oracle_of("phase"), trial_of("phase")
    text, qubits = oracle.to_qasm(version, level="toffoli"), oracle.cost.qubits
    assert text.count("ccx") == oracle.toffolis
    trial.assert_ends_in(matrix_as_read(reader, text, version, qubits) @ trial.start(qubits))
