"""The check of pairs of gates that are said to cancel."""

from collections.abc import Iterable
from itertools import repeat

from xmdd.circuit.gates import Circuit, Gate
from xmdd.circuit.passes.certificates import Cancellations
from xmdd.verify.lowering.amplitudes import TURNS
from xmdd.verify.specification import OutOfRoomError

_Z, _X, _NEITHER = range(3)
_COMMUTES_WITH = {
    **dict.fromkeys(TURNS, (_Z, _Z)),
    "cx": (_Z, _X),
    "x": (_X,),
    "h": (_NEITHER,),
}
"""The Pauli gate with which a gate commutes on each of its qubits, conditioned or not. A gate that
is not listed lets nothing pass, and never cancels."""


def cancelled(circuit: Circuit, certificate: Cancellations, _seconds: float) -> Iterable[Gate]:
    """The circuit's gates without the certificate's pairs.

    A pair goes if its gates are inverses, and on each of their qubits all that is left between
    them commutes with the same Pauli gate as they do.
    """
    gates, qubits, neither = circuit.gates, circuit.qubits, repeat(_NEITHER)
    kept: list[Gate | None] = list(gates)
    # For each Pauli gate and qubit, the positions so far that do not commute with it.
    obstacles: list[list[list[int]]] = [[[] for _ in range(qubits)] for _ in (_Z, _X)]
    against_z, against_x = obstacles
    done = 0
    for first, second in zip(*certificate, strict=False):
        if not (0 <= first < second and done <= second < len(gates)):
            raise OutOfRoomError
        for position in range(done, second):
            name, on, _ = gates[position]
            for qubit, pauli in zip(on, _COMMUTES_WITH.get(name, neither), strict=False):
                if pauli != _Z:
                    against_z[qubit].append(position)
                if pauli != _X:
                    against_x[qubit].append(position)
        done = second + 1
        gate = gates[second]
        if kept[first] is None or not _are_inverses(gates[first], gate):
            raise OutOfRoomError
        kept[first] = kept[second] = None
        for qubit, pauli in zip(gate.qubits, _COMMUTES_WITH[gate.name], strict=False):
            for by_qubit in obstacles if pauli == _NEITHER else (obstacles[pauli],):
                positions = by_qubit[qubit]
                while positions and kept[positions[-1]] is None:
                    positions.pop()
                if positions and positions[-1] > first:
                    raise OutOfRoomError
    return filter(None, kept)


def _are_inverses(first: Gate, second: Gate) -> bool:
    if first.bit is not None or second.bit is not None:
        return False
    if first.name in TURNS and second.name in TURNS:
        is_whole_turn = TURNS[first.name] + TURNS[second.name] == 8
        return is_whole_turn and second.qubits in (first.qubits, first.qubits[::-1])
    return first == second and first.name in _COMMUTES_WITH
