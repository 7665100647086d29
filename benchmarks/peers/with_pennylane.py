"""PennyLane's `QROM`, left clean, on each number of work wires that changes its circuit."""

from collections.abc import Iterator
from typing import Any

import numpy as np
import pennylane as qml

from benchmarks.peers import Attempt, PlainGate
from benchmarks.peers.circuits import placed

_NAMES = {
    "PauliX": "x",
    "CNOT": "cx",
    "Hadamard": "h",
    "Toffoli": "ccx",
    "TemporaryAND": "and",
    "Adjoint(TemporaryAND)": "unand",
}
_COPIES = (1, 2, 4)


def table(rows: list[int], bits: int) -> Iterator[Attempt]:
    qml.decomposition.enable_graph()
    inputs = len(rows).bit_length() - 1
    ports = range(inputs + bits)
    data = np.array([[row >> bit & 1 for bit in range(bits)] for row in rows])
    weights = {name: {"ccx": 7, "and": 4}.get(gate, 0) for name, gate in _NAMES.items()}
    for copies in _COPIES:
        work = range(len(ports), len(ports) + inputs - 1 + (copies - 1) * bits)
        lookup = qml.QROM(data, ports[:inputs][::-1], ports[inputs:], work, clean=True)
        (tape,), _ = qml.transforms.decompose(qml.tape.QuantumScript([lookup]), gate_set=weights)
        yield placed([gate for each in tape.operations for gate in _plain_gates(each)], ports)


def _plain_gates(operation: Any) -> list[PlainGate]:
    wires = list(operation.wires)
    values = getattr(operation, "base", operation).hyperparameters.get("control_values", ())
    flips = [("x", [wire], None) for wire, value in zip(wires, values, strict=False) if not value]
    return [*flips, (_NAMES[operation.name], wires, None), *flips]
