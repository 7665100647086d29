"""Exact simulation of a state with many amplitudes, which are all worked on at once.

An amplitude is a + bw + cw^2 + dw^3 for integers a to d, where w = exp(i pi / 4), times a positive
factor that all share. Each of the four integers is kept in two's complement as a list of slices,
lowest first: bit k of slice j is bit j of that integer for basis state k.
"""

from collections.abc import Iterable
from typing import TypeAlias

from xmdd.bdd.tables import variable_table
from xmdd.circuit.gates import Gate
from xmdd.verify.lowering.amplitudes import TURNS
from xmdd.verify.specification import OutOfRoomError, check_time

_Slices: TypeAlias = list[int]
_State: TypeAlias = list[_Slices]
"""The four integers, each with as many slices as the others."""


def eigenphase(gates: Iterable[Gate], qubits: int, support: int, deadline: float) -> int:
    """The eighths by which unitary Clifford+T gates turn the sum of some basis states.

    Bit k of `support`, which is not 0, says that basis state k is in the sum. Raises
    `OutOfRoomError` if the gates do anything else to that sum, or if the deadline passes.
    """
    tables = [variable_table(qubit, qubits) for qubit in range(qubits)]
    state = start = [[support, 0], [0, 0], [0, 0], [0, 0]]
    for name, on, _ in gates:
        check_time(deadline)
        is_one, distance = tables[on[-1]], 1 << on[-1]
        if name in TURNS:
            state = _turned(state, TURNS[name], tables[on[0]] & is_one)
            continue
        moving = is_one & tables[on[0]] if name == "cx" else is_one
        flipped = [[_flipped(bits, moving, distance) for bits in each] for each in state]
        state = _sum(flipped, state, is_one) if name == "h" else flipped
    # The gates keep the norm, so the shared factor need not be known. It is a power of the root
    # of 2, and all powers of 2 have been divided out. The root of 2 is w + 1 / w.
    everywhere = (1 << (1 << qubits)) - 1
    root = _sum(_turned(start, 1, everywhere), _turned(start, 7, everywhere), 0)
    for eighths in range(8):
        if state in (_turned(start, eighths, everywhere), _turned(root, eighths, everywhere)):
            return eighths
    raise OutOfRoomError


def _flipped(bits: int, moving: int, distance: int) -> int:
    """A slice with each bit in `moving` exchanged with the one that far below it."""
    difference = (bits ^ bits << distance) & moving
    return bits ^ difference ^ difference >> distance


def _turned(state: _State, eighths: int, where: int) -> _State:
    """The state with the amplitudes in the mask `where` turned by so many eighths."""
    result = []
    for power, own in enumerate(state):
        source = (power - eighths) % 8
        mixed = [a ^ (a ^ b) & where for a, b in zip(own, state[source & 3], strict=True)]
        result.append(_added([0] * len(own), mixed, where) if source & 4 else [*mixed, mixed[-1]])
    return _reduced(result)


def _sum(left: _State, right: _State, minus: int) -> _State:
    """The sum of two states of one length, or their difference in the mask `minus`."""
    return _reduced([_added(a, b, minus) for a, b in zip(left, right, strict=True)])


def _added(left: _Slices, right: _Slices, minus: int) -> _Slices:
    """The sum, or the difference in the mask `minus`, with one more slice to make room for it."""
    total, carry = [], minus
    for a, b in zip([*left, left[-1]], [*right, right[-1]], strict=True):
        odd = a ^ b ^ minus
        total.append(odd ^ carry)
        carry = a ^ (a ^ carry) & odd
    return total


def _reduced(state: _State) -> _State:
    """The state divided by 2 as often as it can be, in the fewest slices from two up."""
    while not any(each[0] for each in state):
        state = [[*each[1:], each[-1]] for each in state]
    while len(state[0]) > 2 and all(each[-1] == each[-2] for each in state):
        state = [each[:-1] for each in state]
    return state
