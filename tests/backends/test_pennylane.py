import pytest

import xmdd
from tests.backends.circuits import random_circuit, reversed_qubits, unitary
from tests.backends.states import levels, oracle_of, sorts, trial_of

qml = pytest.importorskip("pennylane")

import numpy as np  # noqa: E402
from xmdd.backends.pennylane import OracleFunction  # noqa: E402
from xmdd.backends.qasm import to_qasm  # noqa: E402

CIRCUIT = random_circuit(seed=0)


def overlap(apply, qubits, trial, mode="deferred", shots=None):
    """The probability that `apply` turns the trial's state into the expected one."""
    wires = list(range(qubits))[::-1]
    expected = np.pad(trial.after, (0, 2**qubits - len(trial.after)))

    @qml.set_shots(shots=shots)
    @qml.qnode(qml.device("default.qubit", seed=0), mcm_method=mode)
    def run():
        qml.StatePrep(trial.start(qubits), wires)
        apply()
        return qml.expval(qml.Hermitian(np.outer(expected, expected.conj()), wires))

    return run()


def test_every_gate_is_exported_as_itself_on_the_wires_given():
    wires = ["z", 7, "idle", ("a", 1)]
    matrix = qml.matrix(OracleFunction(CIRCUIT), wire_order=wires)(wires=wires)
    assert reversed_qubits(matrix) == pytest.approx(unitary(CIRCUIT))


@levels
@sorts
def test_the_function_acts_on_a_superposition_as_the_table_says(sort, level):
    oracle = oracle_of(sort)
    function = oracle.to_pennylane(level=level)
    assert overlap(function, oracle.cost.qubits, trial_of(sort)) == pytest.approx(1)


@pytest.mark.parametrize(
    ("mode", "shots"),
    [("deferred", 8), ("one-shot", 8), ("tree-traversal", 8), ("tree-traversal", None)],
)
def test_a_measured_oracle_runs_in_every_mode(mode, shots):
    oracle, trial = oracle_of("measured phase"), trial_of("measured phase")
    assert overlap(oracle.to_pennylane(), oracle.cost.qubits, trial, mode, shots) == pytest.approx(
        1
    )


def test_a_unitary_oracle_takes_pennylanes_adjoint_and_ctrl():
    oracle = oracle_of("phase")
    function, qubits = qml.ctrl(qml.adjoint(oracle.to_pennylane()), 0), oracle.cost.qubits + 1
    found = overlap(lambda: function(wires=range(1, qubits)), qubits, trial_of("phase", (1,)))
    assert found == pytest.approx(1)


@pytest.mark.parametrize(
    ("wires", "message"), [(range(3), "3 entries"), ("abcd", "1 entries"), ([0, 1, 2, 0], "twice")]
)
def test_unfit_wires_are_refused(wires, message):
    with pytest.raises(xmdd.InputError, match=message):
        OracleFunction(CIRCUIT)(wires=wires)


def read(text, qubits):
    pytest.importorskip("openqasm3.parser")
    return qml.from_qasm3(text, {f"q{qubit}": qubit for qubit in range(qubits)})


def test_every_gate_of_the_dialect_is_read_back_as_itself():
    function = read(to_qasm(CIRCUIT, dialect="pennylane"), CIRCUIT.qubits)
    matrix = qml.matrix(function, wire_order=range(CIRCUIT.qubits))()
    assert reversed_qubits(matrix) == pytest.approx(unitary(CIRCUIT))


def test_a_measured_oracle_is_read_back_from_the_dialect():
    oracle = oracle_of("measured phase")
    function = read(oracle.to_qasm(level="toffoli", dialect="pennylane"), oracle.cost.qubits)
    assert overlap(function, oracle.cost.qubits, trial_of("measured phase")) == pytest.approx(1)
