"""Exact amplitudes of a few Clifford+T gates: integer sums of the eighth roots of unity."""

from collections import Counter
from collections.abc import Iterable

from xmdd.circuit.gates import Gate
from xmdd.verify.gates import EIGHTHS

_State = Counter[tuple[int, int]]
"""For each basis state and each k below 4, the coefficient of exp(i pi k / 4)."""

TURNS = {**EIGHTHS, "cz": 4}
"""The eighths that each diagonal gate gives where its qubits are 1. The passes have their own."""
CLIFFORD_T_NAMES = {*TURNS, "x", "cx", "h", "measure"}


def maps(gates: Iterable[Gate], start: int, end: int, eighths: int, outcome: int = 0) -> bool:
    """Whether the gates take one basis state to another, turned by so many eighths.

    Every measurement has the given outcome, which must have probability one half.
    """
    state: _State = Counter({(start, 0): 1})
    scale = 0
    for name, on, bit in gates:
        *controls, target = (1 << qubit for qubit in on)
        if name != "measure" and bit is not None and not outcome:
            continue
        scale += (name == "h") - (name == "measure")
        before, state = state, Counter()
        for (basis, turn), weight in before.items():
            is_on, is_one = all(basis & control for control in controls), bool(basis & target)
            if name == "h":
                _add(state, basis & ~target, turn, weight)
                _add(state, basis | target, turn + 4 * is_one, weight)
            elif name == "measure":
                _add(state, basis, turn, weight * (is_one == outcome))
            elif name in ("x", "cx"):
                _add(state, basis ^ target * is_on, turn, weight)
            else:
                _add(state, basis, turn + TURNS[name] * is_on * is_one, weight)
    # Each Hadamard has left out a division by the root of 2, which is exp(i pi/4) + exp(-i pi/4).
    expected: _State = Counter()
    for turn in (eighths + 1, eighths - 1) if scale & 1 else (eighths,):
        _add(expected, end, turn, 1 << max(scale, 0) // 2)
    return scale >= 0 and state == expected


def _add(state: _State, basis: int, turn: int, weight: int) -> None:
    state[basis, turn & 3] += -weight if turn & 4 else weight
