"""The optimisers, each from gates to gates. Any of them may change the global phase."""

import random
from collections.abc import Callable

import pyzx

from ..pyzx import gates_from_pyzx, gates_to_pyzx
from .merging import merge_rotations
from .pieces import Gates


def _basic(piece: Gates, qubits: int) -> Gates:
    return _tidied(gates_to_pyzx(piece, qubits))


def _merge(piece: Gates, qubits: int) -> Gates:
    return _basic(merge_rotations(piece, qubits), qubits)


def _teleport(piece: Gates, qubits: int) -> Gates:
    graph = pyzx.teleport_reduce(gates_to_pyzx(piece, qubits).to_graph())
    return _tidied(pyzx.Circuit.from_graph(graph).split_phase_gates())


def _full_reduce(piece: Gates, qubits: int) -> Gates:
    graph = gates_to_pyzx(piece, qubits).to_graph()
    pyzx.full_reduce(graph)
    return _tidied(pyzx.extract_circuit(graph))


def _todd(piece: Gates, qubits: int) -> Gates:
    # PyZX shuffles with the global generator, which belongs to the user.
    state = random.getstate()
    random.seed(0)
    try:
        return gates_from_pyzx(pyzx.full_optimize(gates_to_pyzx(piece, qubits)))
    finally:
        random.setstate(state)


def _tidied(circuit: pyzx.Circuit) -> Gates:
    # A swap would have to be paid for with three CX at the end of every piece.
    return gates_from_pyzx(pyzx.basic_optimization(circuit.to_basic_gates(), do_swaps=False))


REWRITES: dict[str, Callable[[Gates, int], Gates]] = {
    "basic": _basic,
    "merge": _merge,
    "teleport": _teleport,
    "full_reduce": _full_reduce,
    "todd": _todd,
}
