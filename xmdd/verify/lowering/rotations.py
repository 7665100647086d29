"""Shows exactly that a Clifford+T circuit keeps a qubit's value, by following Z through it.

With its Clifford gates moved to the end, a circuit is a list of rotations by an eighth of a turn,
each about a product of Pauli gates. Two about one axis make a Clifford gate, if all that lies
between commutes with them. In a circuit that is followed by the inverse of its rewriting, this
removes most rotations, or all. Each one that is left turns a product P that anticommutes with its
axis A into (P - iPA) / sqrt(2), so Z becomes a sum of products, which must come back to Z.
"""

from collections.abc import Iterable
from typing import TypeAlias

from xmdd.circuit.gates import Gate
from xmdd.verify.lowering.amplitudes import TURNS
from xmdd.verify.specification import check_time

_Pauli: TypeAlias = tuple[int, int, int]
"""(x, z, k) is i^k times X on the qubits in the mask x, times Z on those in the mask z."""
_Sum: TypeAlias = dict[_Pauli, tuple[int, int]]
"""For each product with k below 2, the integers a and b of its coefficient a + b sqrt(2)."""


class Rotations:
    """Unitary Clifford+T gates on so many qubits, as rotations and then Clifford gates."""

    def __init__(self, gates: Iterable[Gate], qubits: int) -> None:
        self._axes, self._zs = _rotations(gates, qubits)

    def keeps(self, qubit: int, most_terms: int, deadline: float) -> bool:
        """Whether the gates were shown to commute with Z on this qubit, in sums of that length.

        Raises `OutOfRoomError` if the deadline passes.
        """
        # Each rotation halves a coefficient at most once, so multiples of this stay whole.
        one = 1 << len(self._axes)
        x, z, k = self._zs[qubit]
        terms = {(x, z, k & 1): (-one if k & 2 else one, 0)}
        for axis in reversed(self._axes):
            check_time(deadline)
            _rotate(terms, axis)
            if len(terms) > most_terms:
                return False
        return terms == {(0, 1 << qubit, 0): (one, 0)}


def _rotations(gates: Iterable[Gate], qubits: int) -> tuple[list[_Pauli], list[_Pauli]]:
    """The axes of the rotations that do not merge, and C* Z C for each qubit's Z.

    C is the Clifford gates, which follow the rotations.
    """
    xs = [(1 << qubit, 0, 0) for qubit in range(qubits)]
    zs = [(0, 1 << qubit, 0) for qubit in range(qubits)]
    axes: list[_Pauli] = []
    for name, on, _ in gates:
        first, last = on[0], on[-1]
        if name == "h":
            xs[last], zs[last] = zs[last], xs[last]
        elif name == "x":
            zs[last] = _times(zs[last], (0, 0, 2))
        elif name == "cx":
            xs[first], zs[last] = _times(xs[first], xs[last]), _times(zs[first], zs[last])
        elif name == "cz":
            xs[first], xs[last] = _times(xs[first], zs[last]), _times(xs[last], zs[first])
        else:
            eighths = TURNS[name]
            if eighths & 1:
                # Up to a global phase, the inverse of T is T about the opposite axis.
                axis = _times(zs[last], (0, 0, eighths & 2))
                eighths = 2 * eighths % 8 if _doubles(axes, axis) else 0
            for _ in range(eighths // 2):
                xs[last] = _times(xs[last], zs[last], 3)
    return axes, zs


def _doubles(axes: list[_Pauli], axis: _Pauli) -> bool:
    """Add a rotation to the list, or take out one that it meets. True if those two turn alike."""
    x, z, k = axis
    for position in reversed(range(len(axes))):
        other_x, other_z, other_k = axes[position]
        if other_x == x and other_z == z:
            del axes[position]
            return other_k == k
        if (x & other_z ^ z & other_x).bit_count() & 1:
            break
    axes.append(axis)
    return False


def _rotate(terms: _Sum, axis: _Pauli) -> None:
    """Replace the sum S by R* S R, where R is the rotation about `axis`."""
    axis_x, axis_z, _ = axis
    moved = [term for term in terms if (term[0] & axis_z ^ term[1] & axis_x).bit_count() & 1]
    before = {term: terms.pop(term) for term in moved}
    while before:
        # The product P and its partner Q, which is -iPA up to a sign, turn in their own plane.
        term, (a, b) = before.popitem()
        x, z, k = _times(term, axis, 3)
        partner, sign = (x, z, k & 1), 1 - (k & 2)
        c, d = before.pop(partner, (0, 0))
        for product, whole, roots in (
            (term, a - sign * c, b - sign * d),
            (partner, c + sign * a, d + sign * b),
        ):
            if whole or roots:
                terms[product] = roots, whole // 2


def _times(left: _Pauli, right: _Pauli, k: int = 0) -> _Pauli:
    """The product of two Pauli products and i^k."""
    k += left[2] + right[2] + 2 * (left[1] & right[0]).bit_count()
    return left[0] ^ right[0], left[1] ^ right[1], k & 3
