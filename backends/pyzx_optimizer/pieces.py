"""Cuts a gate list into pieces that are small enough to optimise and to check."""

from collections.abc import Iterator, Sequence

from xmdd.circuit.gates import Gate

Gates = tuple[Gate, ...]


def cut(gates: Sequence[Gate], width: int, length: int, first_length: int) -> Iterator[Gates]:
    """Consecutive runs of at most `length` gates on at most `width` qubits.

    A run is unitary, or else it is one gate that writes or reads a classical bit.

    >>> gates = [Gate("h", (0,)), Gate("h", (1,)), Gate("h", (2,)), Gate("measure", (2,), 0)]
    >>> [len(piece) for piece in cut(gates, width=2, length=9, first_length=9)]
    [2, 1, 1]
    """
    start, room = 0, first_length
    qubits: set[int] = set()
    for index, gate in enumerate(gates):
        qubits.update(gate.qubits)
        is_classical = gate.bit is not None or gates[start].bit is not None
        if index > start and (is_classical or len(qubits) > width or index - start >= room):
            yield tuple(gates[start:index])
            start, room, qubits = index, length, set(gate.qubits)
    if gates:
        yield tuple(gates[start:])


def localized(piece: Gates) -> tuple[Gates, list[int]]:
    """The piece on qubits 0, 1, ..., in order of first use, and the qubit that each stands for."""
    qubits = list(dict.fromkeys(qubit for gate in piece for qubit in gate.qubits))
    return renumbered(piece, {qubit: index for index, qubit in enumerate(qubits)}), qubits


def renumbered(piece: Gates, numbers: Sequence[int] | dict[int, int]) -> Gates:
    return tuple(Gate(name, tuple(numbers[qubit] for qubit in on)) for name, on, _ in piece)
