"""Braket's dialect of OpenQASM 3, on Braket's local simulator."""

import pytest

from tests.backends.circuits import AWKWARD_NAMES, random_circuit, reversed_qubits, unitary
from tests.backends.searches import INPUTS, MARKED, SHOTS, measured_oracle
from tests.backends.states import levels, oracle_of, trial_of
from xmdd.backends import qasm
from xmdd.circuit.gates import Circuit, Gate

devices = pytest.importorskip("braket.devices")

import numpy as np  # noqa: E402
from braket.circuits import Circuit as BraketCircuit  # noqa: E402
from braket.ir.openqasm import Program  # noqa: E402


def outcomes(source, shots):
    """The measured values, in which bit i of the register is bit i."""
    result = devices.LocalSimulator().run(Program(source=source), shots=shots).result()
    return {int(key[::-1], 2) for key in result.measurement_counts}


def split(text):
    """The declarations, and the gates."""
    lines = text.splitlines(keepends=True)
    end = 1 + max(at for at, line in enumerate(lines) if line.startswith(("qubit[", "bit[")))
    return "".join(lines[:end]), "".join(lines[end:])


def test_every_gate_is_read_back_as_itself_and_no_qubit_is_lost():
    circuit = random_circuit(seed=0)
    circuit = Circuit(circuit.gates, AWKWARD_NAMES[-3:-1], AWKWARD_NAMES[-1:], ancillas=1)
    matrix = BraketCircuit.from_ir(qasm.to_qasm(circuit, dialect="braket")).to_unitary()
    assert reversed_qubits(matrix) == pytest.approx(unitary(circuit))


@levels
@pytest.mark.parametrize("sort", ["bit", "phase"])
def test_a_unitary_oracle_acts_on_a_superposition_as_the_table_says(sort, level):
    oracle, trial = oracle_of(sort), trial_of(sort)
    head, gates = split(oracle.to_qasm(version=3, level=level, dialect="braket"))
    angles = np.random.default_rng(0).uniform(0.5, 2.5, trial.qubits)
    prepare = "".join(f"ry({angle}) q[{qubit}];\n" for qubit, angle in enumerate(angles))
    program = Program(source=f"{head}{prepare}{gates}#pragma braket result state_vector\n")
    (state,) = devices.LocalSimulator().run(program, shots=0).result().values
    before = np.ones(1)
    for angle in angles:
        before = np.kron([np.cos(angle / 2), np.sin(angle / 2)], before)
    trial_of(sort, before=before).assert_ends_in(state.reshape([2] * oracle.cost.qubits).T.ravel())


@levels
def test_a_measured_oracle_works_in_a_grover_search(level):
    head, gates = split(measured_oracle().to_qasm(level=level, dialect="braket"))
    inputs = [f"q[{qubit}]" for qubit in range(INPUTS)]
    h, x = ("".join(f"{name} {qubit};\n" for qubit in inputs) for name in "hx")
    diffusion = f"{h}{x}ctrl({INPUTS - 1}) @ z {', '.join(inputs)};\n{x}{h}"
    found = outcomes(f"{head}{h}{gates}{diffusion}c = measure q;\n", SHOTS)
    assert len(found) > 1
    assert found <= MARKED


def test_a_bit_that_is_still_to_be_read_is_not_overwritten():
    flip, copy = Gate("x", (0,)), Gate("x", (1,), 0)
    gates = (flip, Gate("measure", (0,), 0), flip, Gate("measure", (0,), 1), copy)
    text = qasm.to_qasm(Circuit(gates, ("a", "b"), (), 0), dialect="braket")
    assert outcomes(f"{text}c[0] = measure q[1];\n", shots=2) == {0b01}
