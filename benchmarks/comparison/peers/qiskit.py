"""Qiskit's `BitFlipOracleGate`, transpiled at the highest level and checked by Aer."""

import re
from functools import lru_cache
from typing import Any

from benchmarks.comparison.results import Result
from benchmarks.expressions import nested
from benchmarks.functions import Function

CLIFFORD_T = ("x", "z", "h", "s", "sdg", "t", "tdg", "cx")
ROTATIONS = ("u", "cx")
_TOLERANCE = 1e-7


def without_spares(function: Function) -> Result:
    """A wide MCX then needs arbitrary rotations, so there is no T count."""
    return count(function, transpiled(_defined_gate(function), 0, ROTATIONS))._replace(t=None)


def with_one_spare(function: Function) -> Result:
    return count(function, transpiled(_defined_gate(function), 1, CLIFFORD_T))


def with_n_spares(function: Function) -> Result:
    """Its cheapest MCX takes two of them."""
    return count(function, transpiled(_defined_gate(function), function.n, CLIFFORD_T))


def oracle_gate(expression: str, n: int) -> Any:
    from qiskit.circuit.library import BitFlipOracleGate

    names = [f"x{index}" for index in range(n)]
    # An input that the expression does not name would get no qubit.
    unnamed = sorted(set(names) - set(re.findall(r"\w+", expression)))
    factors = [f"({expression})", *(f"({name} | ~{name})" for name in unnamed)]
    return BitFlipOracleGate(" & ".join(factors), var_order=names)


@lru_cache(maxsize=1)
def _defined_gate(function: Function) -> Any:
    gate = oracle_gate(nested(function), function.n)
    _ = gate.definition
    return gate


def transpiled(
    gate: Any, spares: int, basis: tuple[str, ...], level: int = 3, **options: Any
) -> Any:
    """The gate in `basis`, with `spares` clean qubits after its own.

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
        host, basis_gates=list(basis), optimization_level=level, seed_transpiler=0, **options
    )


def count(function: Function, circuit: Any) -> Result:
    """The counts of a transpiled circuit, if it is the oracle."""
    circuit = _without_idle_spares(circuit, function.n + 1)
    if not is_oracle(function, circuit):
        return Result(fault="the circuit is not the oracle")
    counts = circuit.count_ops()
    t = counts.get("t", 0) + counts.get("tdg", 0) if set(counts) <= set(CLIFFORD_T) else None
    return Result(t, counts.get("cx", 0), circuit.num_qubits - function.n - 1)


def is_oracle(function: Function, circuit: Any) -> bool:
    """Whether it acts as the oracle on a random state, as no other circuit would but by a fluke."""
    import numpy as np
    from qiskit import QuantumCircuit
    from qiskit_aer import AerSimulator

    size, rng = 2 << function.n, np.random.default_rng(0)
    state = np.zeros(1 << circuit.num_qubits, complex)
    state[:size] = rng.normal(size=size) + 1j * rng.normal(size=size)
    state /= np.linalg.norm(state)
    expected = state.copy()
    expected[:size] = state[np.arange(size) ^ np.tile(function.values(), 2) << function.n]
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
