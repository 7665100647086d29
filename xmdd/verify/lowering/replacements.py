"""The check of windows that are said to have been replaced by gates with the same unitary.

Let W be the old gates followed by the inverse of the new ones. It must be a global phase, which is
shown in two exact steps.

1. W is diagonal, because it commutes with Z on each qubit. `rotations` shows this.
2. Each entry on its diagonal then has modulus 1 and lies in Z[w, 1/2], where w = exp(i pi / 4). The
   only such numbers are the eight powers of w. Sending w to 2 maps that ring to the integers modulo
   17, and keeps the eight apart. So one simulation modulo 17, of a vector of ones, reads them all.
"""

from collections.abc import Sequence
from functools import cache

from xmdd.circuit.gates import Circuit, Gate
from xmdd.circuit.passes.certificates import Replacements
from xmdd.support import progress
from xmdd.verify.lowering.amplitudes import TURNS
from xmdd.verify.lowering.gadgets import as_unitary, check_form
from xmdd.verify.lowering.rotations import is_diagonal
from xmdd.verify.specification import OutOfRoomError

MOST_WINDOW_QUBITS = 16
"""The simulation takes a byte for each basis state, and goes through them all at each gate."""
_PRIME = 17
_POWERS = [pow(2, eighths, _PRIME) for eighths in range(8)]
_ROOT_OF_HALF = pow(_POWERS[1] + _POWERS[7], -1, _PRIME)
_INVERSES = {"t": "tdg", "tdg": "t", "s": "sdg", "sdg": "s"}


def replaced(circuit: Circuit, certificate: Replacements, deadline: float) -> list[Gate]:
    """The circuit's gates after the certificate's steps."""
    gates, eighths = list(circuit.gates), 0
    known: dict[tuple[Gate, ...], int] = {}
    for done, (start, stop, new) in enumerate(certificate.steps):
        progress.report("checking the replacements", done, len(certificate.steps))
        if not 0 <= start <= stop <= len(gates):
            raise OutOfRoomError
        check_form(new, circuit.qubits)
        difference, qubits = _difference(as_unitary(gates[start:stop]), as_unitary(new))
        if difference not in known:
            if qubits > MOST_WINDOW_QUBITS or not is_diagonal(difference, qubits, deadline):
                raise OutOfRoomError
            known[difference] = _global_phase(difference, qubits)
        eighths += known[difference]
        gates[start:stop] = new
    if eighths % 8:
        raise OutOfRoomError
    return gates


def _difference(old: list[Gate], new: list[Gate]) -> tuple[tuple[Gate, ...], int]:
    """The old gates and then the inverse of the new, on qubits 0, 1, ..., and their number."""
    undone = [Gate(_INVERSES.get(name, name), on) for name, on, _ in reversed(new)]
    numbers: dict[int, int] = {}
    gates = tuple(
        Gate(name, tuple([numbers.setdefault(qubit, len(numbers)) for qubit in on]))
        for name, on, _ in old + undone
    )
    return gates, len(numbers)


def _global_phase(gates: Sequence[Gate], qubits: int) -> int:
    """The eighths by which a diagonal circuit turns every basis state, or else a refusal.

    The state is one integer, whose byte k is the amplitude of basis state k, modulo 17.
    """
    size = 1 << qubits
    state = ones = int.from_bytes(b"\1" * size, "little")
    masks = [
        int.from_bytes((bytes(1 << qubit) + b"\xff" * (1 << qubit)) * (size >> qubit + 1), "little")
        for qubit in range(qubits)
    ]

    def times(amplitudes: int, factor: int) -> int:
        products = amplitudes.to_bytes(size, "little").translate(_products(factor))
        return int.from_bytes(products, "little")

    for name, on, _ in gates:
        is_one, distance = masks[on[-1]], 8 << on[-1]
        if name in TURNS:
            turned = state & masks[on[0]] & is_one
            state ^= turned ^ times(turned, _POWERS[TURNS[name]])
            continue
        moved = state & masks[on[0]] if name == "cx" else state
        high = moved & is_one
        swapped = high >> distance | (moved ^ high) << distance
        if name == "h":
            # Adding 17 keeps each difference within its byte.
            sums = swapped + (moved ^ high) + _PRIME * ones - high
            state = times(sums, _ROOT_OF_HALF)
        else:
            state ^= moved ^ swapped
    if state != (state & 0xFF) * ones:
        raise OutOfRoomError
    return _POWERS.index(state & 0xFF)


@cache
def _products(factor: int) -> bytes:
    return bytes(value * factor % _PRIME for value in range(256))
