"""A Qiskit circuit as plain gates, for the peers that make one."""

from collections.abc import Iterator, Sequence
from math import pi
from typing import Any

from benchmarks.peers import Attempt, PlainGate

_BASIS = ["x", "z", "h", "s", "sdg", "t", "tdg", "cx", "cz"]
_SPARES = 2
"""Qiskit's cheapest multi-controlled X takes two clean ancillas."""


def transpiled(circuit: Any, ports: Sequence[int]) -> Attempt:
    """The circuit in Clifford+T gates, at Qiskit's highest level."""
    from qiskit import QuantumCircuit, transpile

    host = QuantumCircuit(circuit.num_qubits + _SPARES)
    # Qiskit takes a qubit that nothing has touched for |0>. The first gates are not counted.
    host.h(list(ports))
    host.barrier()
    host.compose(circuit, range(circuit.num_qubits), inplace=True)
    done = transpile(host, basis_gates=_BASIS, optimization_level=3, seed_transpiler=0)
    steps = done.data[[step.name for step in done.data].index("barrier") + 1 :]
    gates = [(step.name, [done.find_bit(q).index for q in step.qubits], None) for step in steps]
    return placed([*gates, *global_phase(float(done.global_phase), ports[0])], ports)


def global_phase(angle: float, qubit: int) -> Iterator[PlainGate]:
    """Clifford gates for a multiple of an eighth of a turn."""
    return ((name, [qubit], None) for name in "shshsh" * (round(4 * angle / pi) % 8))


def placed(gates: Sequence[PlainGate], ports: Sequence[Any]) -> Attempt:
    """The gates with the ports first, and no idle ancilla."""
    numbers = {qubit: place for place, qubit in enumerate(ports)}
    moved = [
        (name, [numbers.setdefault(qubit, len(numbers)) for qubit in qubits], bit)
        for name, qubits, bit in gates
    ]
    return Attempt(len(numbers) - len(ports), moved)
