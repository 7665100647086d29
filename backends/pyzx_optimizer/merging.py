"""Merges T gates that turn about the same axis, whatever stands between them.

Seen from the start of a circuit, a T gate after the gates U turns about the axis U* Z U. Two
T gates whose axes are equal, or opposite, add up to a Clifford gate. PyZX finds such pairs only
across rotations that commute with them one by one. In an oracle most of the pairs that are left
after lowering lie on either side of a computation and its undoing, which commute only as a whole.

An axis is known here by its fingerprint <a| U* Z U |b>, for two random states a and b.
"""

from xmdd.circuit.gate_table import EIGHTHS, PHASE_GATES
from xmdd.circuit.gates import Gate

from .dense import TOLERANCE, State, apply, halves, random_state
from .pieces import Gates


def merge_rotations(piece: Gates, qubits: int) -> Gates:
    """The same unitary up to a global phase, with the same gates but for phase gates.

    >>> merge_rotations((Gate("t", (0,)), Gate("x", (0,)), Gate("t", (0,))), qubits=1)
    (Gate(name='x', qubits=(0,), bit=None),)
    """
    gates = list(piece)
    states = random_state(qubits + 1)
    axes: dict[int, complex] = {}
    position = 0
    while position < len(gates):
        gate = gates[position]
        if gate.name in ("t", "tdg"):
            axis = _fingerprint(states, gate)
            if match := _latest_match(axes, axis):
                earlier, sign = match
                # The merge moves the axes of the gates in between, so they are taken again.
                for position_between in reversed(range(earlier, position)):
                    apply(states, gates[position_between], inverse=True)
                    axes.pop(position_between, None)
                name, on, _ = gates[earlier]
                eighths = EIGHTHS[name] + sign * EIGHTHS[gates.pop(position).name]
                gates[earlier : earlier + 1] = [Gate(new, on) for new in PHASE_GATES[eighths % 8]]
                position = earlier
                continue
            axes[position] = axis
        apply(states, gate)
        position += 1
    return tuple(gates)


def _fingerprint(states: State, gate: Gate) -> complex:
    low, high = ((half[..., 0].conj() * half[..., 1]).sum() for half in halves(states, gate))
    return complex(low - high)


def _latest_match(axes: dict[int, complex], axis: complex) -> tuple[int, int] | None:
    """The position of the last gate with this axis or its opposite, and the sign between them."""
    for position, other in reversed(axes.items()):
        for sign in (1, -1):
            if abs(other - sign * axis) < TOLERANCE:
                return position, sign
    return None
