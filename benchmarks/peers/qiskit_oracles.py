"""Qiskit's `BitFlipOracleGate`, transpiled at the highest level and checked by Aer."""

import re
from typing import Any

from benchmarks.peers import Attempt

CLIFFORD_T = ("x", "z", "h", "s", "sdg", "t", "tdg", "cx")
ROTATIONS = ("u", "cx")
_TOLERANCE = 1e-7


def oracle_gate(expression: str, n: int) -> Any:
    from qiskit.circuit.library import BitFlipOracleGate

    names = [f"x{index}" for index in range(n)]
    # An input that the expression does not name would get no qubit.
    unnamed = sorted(set(names) - set(re.findall(r"\w+", expression)))
    factors = [f"({expression})", *(f"({name} | ~{name})" for name in unnamed)]
    return BitFlipOracleGate(" & ".join(factors), var_order=names)


def transpiled(gate: Any, spares: int, level: int = 3, **options: Any) -> Any:
    """`gate` in Clifford+T with `spares` clean qubits after its own, or in rotations with none.

    Qiskit takes an untouched qubit to be |0>, and would use inputs as clean ancillas. With
    `qubits_initially_zero=False` it would not trust the spares either, and need far more gates.
    So the gate's own qubits are touched first, by X gates that cancel.
    """
    from qiskit import QuantumCircuit, transpile

    host, own = QuantumCircuit(gate.num_qubits + spares), range(gate.num_qubits)
    host.x(own)
    host.x(own)
    host.append(gate, own)
    return transpile(
        host,
        basis_gates=list(CLIFFORD_T if spares else ROTATIONS),
        optimization_level=level,
        seed_transpiler=0,
        **options,
    )


def count(values: list[int], circuit: Any) -> Attempt:
    """The counts of a transpiled `circuit`, if it is the oracle of the truth table `values`."""
    own = len(values).bit_length()
    circuit = _without_idle_spares(circuit, own)
    if not is_oracle(values, circuit):
        return Attempt(None, check="wrong: the circuit is not the oracle")
    counts = circuit.count_ops()
    t = counts.get("t", 0) + counts.get("tdg", 0) if set(counts) <= set(CLIFFORD_T) else None
    return Attempt(circuit.num_qubits - own, t=t, cx=counts.get("cx", 0), check="simulated")


def is_oracle(values: list[int], circuit: Any) -> bool:
    """Whether it acts as the oracle on a random state, as no other circuit would but by a fluke."""
    import numpy as np
    from qiskit import QuantumCircuit
    from qiskit_aer import AerSimulator

    size, rng = 2 * len(values), np.random.default_rng(0)
    state = np.zeros(1 << circuit.num_qubits, complex)
    state[:size] = rng.normal(size=size) + 1j * rng.normal(size=size)
    state /= np.linalg.norm(state)
    expected = state.copy()
    expected[:size] = state[np.arange(size) ^ np.tile(values, 2) * len(values)]
    trial = QuantumCircuit(circuit.num_qubits)
    trial.set_statevector(state)
    trial.compose(circuit, inplace=True)
    # Aer applies a global phase before it sets the state.
    phase, trial.global_phase = np.exp(1j * float(trial.global_phase)), 0
    trial.save_statevector()
    simulator = AerSimulator(method="statevector", max_parallel_threads=1)
    final = np.asarray(simulator.run(trial, shots=1).result().get_statevector())
    return bool(np.linalg.norm(phase * final - expected) < _TOLERANCE)


def _without_idle_spares(circuit: Any, own: int) -> Any:
    from qiskit import QuantumCircuit

    gates = circuit.data
    used = {*circuit.qubits[:own], *(qubit for gate in gates for qubit in gate.qubits)}
    qubits = [qubit for qubit in circuit.qubits if qubit in used]
    return QuantumCircuit.from_instructions(gates, qubits=qubits, global_phase=circuit.global_phase)
