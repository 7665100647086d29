"""Dense simulation of a few qubits, on which two circuits can be compared without trusting PyZX.

One state with random amplitudes does the work of a whole unitary: the states on which two
different operators agree have measure zero.
"""

from collections.abc import Iterable
from typing import Any, TypeAlias

import numpy as np

from xmdd.circuit.gate_table import EIGHTHS
from xmdd.circuit.gates import Gate

State: TypeAlias = Any
"""An array whose axis q is qubit q. Any further axis holds several states."""

TOLERANCE = 1e-9
_PHASES = [np.exp(1j * np.pi * eighths / 4) for eighths in range(8)]


def random_state(axes: int) -> State:
    """The same on every call, so that results repeat."""
    real, imaginary = np.random.default_rng(0).normal(size=(2, *[2] * axes))
    return real + 1j * imaginary


def halves(state: State, gate: Gate) -> tuple[State, State]:
    """Views of the amplitudes where the gate's control, if any, is 1, and its target 0 and 1."""
    *controls, target = gate.qubits
    index = [slice(None)] * (max(gate.qubits) + 1)
    for control in controls:
        index[control] = slice(1, 2)
    index[target] = slice(0, 1)
    low = state[tuple(index)]
    index[target] = slice(1, 2)
    return low, state[tuple(index)]


def apply(state: State, gate: Gate, *, inverse: bool = False) -> None:
    """Apply a gate in place."""
    low, high = halves(state, gate)
    if gate.name in ("x", "cx"):
        low[...], high[...] = high, low.copy()
    elif gate.name == "h":
        low[...], high[...] = (low + high) * 0.5**0.5, (low - high) * 0.5**0.5
    else:
        eighths = EIGHTHS["z" if gate.name == "cz" else gate.name]
        high *= _PHASES[-eighths if inverse else eighths]


def missing_phase(original: Iterable[Gate], rewritten: Iterable[Gate], qubits: int) -> int | None:
    """The eighths of a turn that make `rewritten` equal to `original`, or None if none do.

    >>> x, z = Gate("x", (0,)), Gate("z", (0,))
    >>> missing_phase([x, z], [z, x], qubits=1), missing_phase([x], [z], qubits=1)
    (4, None)
    """
    wanted, found = random_state(qubits), random_state(qubits)
    for state, gates in ((wanted, original), (found, rewritten)):
        for gate in gates:
            apply(state, gate)
    for eighths, phase in enumerate(_PHASES):
        if np.abs(wanted - phase * found).max() < TOLERANCE:
            return eighths
    return None
