"""PyZX circuits."""

from collections.abc import Iterable
from functools import partial

import pyzx
from pyzx.circuit.gates import CNOT, CZ, HAD, NOT, S, T, XPhase, Z

from xmdd.circuit.gate_table import PHASE_GATES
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


def gates_from_pyzx(circuit: pyzx.Circuit) -> tuple[Gate, ...]:
    """The gates of a unitary Clifford+T circuit."""
    gates = []
    for gate in circuit.to_basic_gates().gates:
        if isinstance(gate, CNOT | CZ):
            name = "cx" if isinstance(gate, CNOT) else "cz"
            gates.append(Gate(name, (gate.control, gate.target)))
            continue
        if isinstance(gate, HAD):
            names = ["h"]
        else:
            names = list(PHASE_GATES[int(4 * gate.phase) % 8])
            if isinstance(gate, XPhase):
                names = ["x"] if names == ["z"] else ["h", *names, "h"]
        gates += (Gate(name, (gate.target,)) for name in names)
    return tuple(gates)
