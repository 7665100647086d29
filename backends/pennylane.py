"""PennyLane quantum functions.

An `Operation` that measures fails under deferred measurement; a function runs in every mode.
"""

from collections.abc import Callable, Hashable, Iterable
from dataclasses import dataclass

import pennylane as qml

from xmdd.circuit.gates import Circuit
from xmdd.circuit.wires import check_wires, idle_qubits

_GATES: dict[str, Callable[..., object]] = {
    "x": qml.PauliX,
    "z": qml.PauliZ,
    "h": qml.Hadamard,
    "s": qml.S,
    "sdg": qml.adjoint(qml.S),
    "t": qml.T,
    "tdg": qml.adjoint(qml.T),
    "cx": qml.CNOT,
    "cz": qml.CZ,
    "ccx": qml.Toffoli,
}


@dataclass(frozen=True, repr=False)
class OracleFunction:
    """Queues the oracle's gates on `wires`: the inputs, then the outputs, then the ancillas.

    >>> from xmdd.circuit.gates import Gate
    >>> oracle = OracleFunction(Circuit((Gate("cx", (0, 1)),), ("a",), ("f",), ancillas=0))
    >>> qml.tape.make_qscript(oracle)(wires=["a", "f"]).operations
    [CNOT(wires=['a', 'f'])]
    """

    circuit: Circuit
    __name__ = "oracle"
    """PennyLane's transforms and drawers name a function by this."""

    def __repr__(self) -> str:
        return f"<OracleFunction on {self.circuit.qubits} wires>"

    def __call__(self, wires: Iterable[Hashable] | int | None = None) -> None:
        if wires is None:
            wires = range(self.circuit.qubits)
        elif isinstance(wires, str) or not isinstance(wires, Iterable):
            wires = [wires]
        labels = list(wires)
        check_wires(self.circuit, labels, "wires")
        # PennyLane knows a circuit's wires only through its operations.
        for qubit in idle_qubits(self.circuit):
            qml.Identity(wires=[labels[qubit]])
        outcomes = {}
        for name, qubits, bit in self.circuit.gates:
            operands = [labels[qubit] for qubit in qubits]
            if name == "measure":
                outcomes[bit] = qml.measure(operands)
            elif bit is None:
                _GATES[name](wires=operands)
            else:
                qml.cond(outcomes[bit], _GATES[name])(wires=operands)
