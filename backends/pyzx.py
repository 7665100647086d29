"""PyZX circuits."""

from collections.abc import Iterable
from functools import partial

import pyzx
from pyzx.circuit.gates import CNOT, CZ, HAD, NOT, S, T, Z

from xmdd.circuit.gates import Circuit, Gate
from xmdd.errors import InputError

_GATES = {
    "x": NOT,
    "z": Z,
    "h": HAD,
    "s": S,
    "sdg": partial(S, adjoint=True),
    "t": T,
    "tdg": partial(T, adjoint=True),
    "cx": CNOT,
    "cz": CZ,
}


def to_pyzx(circuit: Circuit) -> pyzx.Circuit:
    """The circuit, which must be unitary.

    >>> to_pyzx(Circuit((Gate("cx", (0, 1)),), ("a",), ("f",), ancillas=0)).gates
    [CNOT(0,1)]
    """
    if circuit.bits:
        raise InputError(
            "this oracle measures, and PyZX cannot express the gates that depend on a "
            "measurement; synthesize it with measure=False, or export it to Qiskit, Cirq, "
            "Qualtran or OpenQASM"
        )
    return gates_to_pyzx(circuit.gates, circuit.qubits)


def gates_to_pyzx(gates: Iterable[Gate], qubits: int) -> pyzx.Circuit:
    """Unitary gates as a circuit on that many qubits."""
    exported = pyzx.Circuit(qubits, name="oracle")
    exported.gates = [_GATES[gate.name](*gate.qubits) for gate in gates]
    return exported
