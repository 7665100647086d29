"""Qiskit circuits. No gate has more than two controls, so `transpile` never borrows a qubit."""

from functools import cache

from qiskit.circuit import (
    AncillaRegister,
    CircuitInstruction,
    ClassicalRegister,
    IfElseOp,
    QuantumCircuit,
    QuantumRegister,
)
from qiskit.circuit.library import get_standard_gate_name_mapping

from xmdd.circuit.gates import Circuit, Gate

_OPERATIONS = get_standard_gate_name_mapping()


def to_qiskit(circuit: Circuit) -> QuantumCircuit:
    """The circuit on the registers `inputs`, `outputs`, `ancillas` and `uncompute`.

    >>> exported = to_qiskit(Circuit((Gate("cx", (0, 1)),), ("a",), ("f",), ancillas=0))
    >>> [register.name for register in exported.qregs], dict(exported.count_ops())
    (['inputs', 'outputs'], {'cx': 1})
    """
    registers = (
        QuantumRegister(len(circuit.inputs), "inputs"),
        QuantumRegister(len(circuit.outputs), "outputs"),
        AncillaRegister(circuit.ancillas, "ancillas"),
        ClassicalRegister(circuit.bits, "uncompute"),
    )
    exported = QuantumCircuit(
        *(register for register in registers if register.size),
        name="oracle",
        metadata={"inputs": list(circuit.inputs), "outputs": list(circuit.outputs)},
    )
    qubits, clbits = list(exported.qubits), list(exported.clbits)

    @cache
    def instruction(gate: Gate) -> CircuitInstruction:
        operation = _OPERATIONS[gate.name]
        operands = [qubits[qubit] for qubit in gate.qubits]
        if gate.bit is None:
            return CircuitInstruction(operation, operands)
        clbit = clbits[gate.bit]
        if gate.name != "measure":
            body = QuantumCircuit(operands, [clbit], name=gate.name)
            body._append(CircuitInstruction(operation, operands))
            operation = IfElseOp((clbit, True), body)
        return CircuitInstruction(operation, operands, [clbit])

    # Despite its name, `_append` is Qiskit's documented fast path for a circuit of one's own.
    for gate in circuit.gates:
        exported._append(instruction(gate))
    return exported
