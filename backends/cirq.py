"""Cirq circuits, and the oracle as one `cirq.Gate`."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from functools import cache
from typing import Any

import cirq

from xmdd.circuit.gates import Circuit, Gate
from xmdd.errors import InputError

_GATES = {
    "x": cirq.X,
    "z": cirq.Z,
    "h": cirq.H,
    "s": cirq.S,
    "sdg": cirq.S**-1,
    "t": cirq.T,
    "tdg": cirq.T**-1,
    "cx": cirq.CNOT,
    "cz": cirq.CZ,
}
_INVERSE_NAMES = {"s": "sdg", "sdg": "s", "t": "tdg", "tdg": "t"}


def to_cirq(
    circuit: Circuit, qubits: Iterable[cirq.Qid] | None = None, key: str = "uncompute"
) -> cirq.Circuit:
    """The circuit on `qubits`, or on line qubits. Measurement i has the key `{key}_{i}`.

    >>> print(to_cirq(Circuit((Gate("z", (0,)),), ("a", "idle"), (), ancillas=0)))
    0: ───Z───
    <BLANKLINE>
    1: ───I───
    """
    wires = cirq.LineQubit.range(circuit.qubits) if qubits is None else _checked(circuit, qubits)
    if not isinstance(key, str) or ":" in key:
        raise InputError(f"key must be a string with no colon, which Cirq reserves, not {key!r}")
    # Cirq knows a circuit's qubits only through its operations.
    busy = {qubit for gate in set(circuit.gates) for qubit in gate.qubits}
    identities = [cirq.I(wire) for qubit, wire in enumerate(wires) if qubit not in busy]
    return cirq.Circuit(identities + _operations(circuit, wires, key))


def _checked(circuit: Circuit, qubits: Iterable[cirq.Qid]) -> list[cirq.Qid]:
    wires = list(qubits) if isinstance(qubits, Iterable) else [qubits]
    for wire in wires:
        if not isinstance(wire, cirq.Qid) or wire.dimension != 2:
            raise InputError(f"qubits must be a flat list of Cirq qubits, but it holds {wire!r}")
    if len(wires) != circuit.qubits:
        raise InputError(
            f"qubits has {len(wires)} entries, but the oracle needs {circuit.qubits}: "
            f"{len(circuit.inputs)} inputs, then {len(circuit.outputs)} outputs, "
            f"then {circuit.ancillas} ancillas"
        )
    if len(set(wires)) < len(wires):
        raise InputError("qubits holds the same qubit twice; give each wire its own")
    return wires


def _operations(circuit: Circuit, wires: Sequence[cirq.Qid], key: str = "") -> list[cirq.Operation]:
    @cache
    def operation(gate: Gate) -> cirq.Operation:
        operands = [wires[qubit] for qubit in gate.qubits]
        if gate.name == "measure":
            return cirq.measure(*operands, key=f"{key}_{gate.bit}")
        plain = _GATES[gate.name].on(*operands)
        return plain if gate.bit is None else plain.with_classical_controls(f"{key}_{gate.bit}")

    return list(map(operation, circuit.gates))


@dataclass(frozen=True, repr=False)
class OracleGate(cirq.Gate):
    """A unitary oracle as one gate on its inputs, then its outputs, then its ancillas.

    >>> gate = OracleGate(Circuit((Gate("cx", (0, 1)),), ("a",), ("f",), ancillas=0))
    >>> cirq.decompose_once(gate.on(*cirq.LineQubit.range(2)))
    [cirq.CNOT(cirq.LineQubit(0), cirq.LineQubit(1))]
    """

    circuit: Circuit
    inverted: bool = False

    def __post_init__(self) -> None:
        if self.circuit.bits:
            raise InputError(
                "a cirq.Gate must be unitary, but this oracle measures; "
                "use to_cirq(), or synthesize it with measure=False"
            )

    def __repr__(self) -> str:
        return f"<OracleGate on {self.circuit.qubits} qubits{', inverted' * self.inverted}>"

    def __str__(self) -> str:
        return "Oracle**-1" if self.inverted else "Oracle"

    def __hash__(self) -> int:
        # Cirq hashes operations often, and the whole gate list is too long for that.
        return hash((self.circuit.inputs, len(self.circuit.gates), self.inverted))

    def __pow__(self, exponent: object) -> Any:
        if exponent == 1:
            return self
        return replace(self, inverted=not self.inverted) if exponent == -1 else NotImplemented

    def _num_qubits_(self) -> int:
        return self.circuit.qubits

    def _has_unitary_(self) -> bool:
        return True

    def _decompose_(self, qubits: Sequence[cirq.Qid]) -> list[cirq.Operation]:
        gates = self.circuit.gates
        if self.inverted:
            gates = tuple(Gate(_INVERSE_NAMES.get(name, name), on) for name, on, _ in gates[::-1])
        return _operations(replace(self.circuit, gates=gates), qubits)

    def _circuit_diagram_info_(self, args: cirq.CircuitDiagramInfoArgs) -> cirq.CircuitDiagramInfo:
        plus = "⊕" if args.use_unicode_characters else "(+)"
        labels = [
            *map(_printable, self.circuit.inputs),
            *(plus + _printable(name) for name in self.circuit.outputs),
            *["ancilla"] * self.circuit.ancillas,
        ]
        return cirq.CircuitDiagramInfo(
            [f"Oracle({label})" for label in labels], exponent=-1 if self.inverted else 1
        )


def _printable(name: str) -> str:
    return name if name.isprintable() else ascii(name)
