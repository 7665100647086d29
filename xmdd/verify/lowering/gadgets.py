"""What each logic gate means, and the check that its Clifford+T gadget does just that."""

from collections.abc import Callable, Sequence
from functools import cache

from xmdd.circuit.gate_table import CLIFFORD_T, GATES, MARKERS
from xmdd.circuit.gates import Gate
from xmdd.circuit.passes.lowering import lower
from xmdd.support import progress
from xmdd.verify.lowering.amplitudes import maps
from xmdd.verify.specification import OutOfRoomError

_MEANINGS: dict[str, Callable[[int, int, int], tuple[int, int] | None]] = {
    "ccx": lambda a, b, target: (target ^ a & b, 0),
    "ccz": lambda a, b, target: (target, 4 * a * b * target),
    "rccx": lambda a, b, target: (target ^ a & b, 2 * a * b + 4 * a * target),
    "and": lambda a, b, target: None if target else (a & b, 0),
    "unand": lambda a, b, target: None if target != a & b else (0, 0),
}
"""The target's new value and the phase in eighths, or None where the gate must never be used."""


def expanded(gates: Sequence[Gate], first_bit: int) -> list[Gate]:
    """Each logic gate as its gadget. Each measurement that this adds has a bit of its own."""
    result: list[Gate] = []
    placed: dict[Gate, list[Gate]] = {}
    next_bit = first_bit
    for gate in progress.counted("checking the gadgets", gates):
        name, on, _ = gate
        if name in CLIFFORD_T:
            result.append(gate)
        elif name == "unand":
            result += _placed(name, on, next_bit)
            next_bit += 1
        elif name not in MARKERS:
            if gate not in placed:
                placed[gate] = _placed(name, on, None)
            result += placed[gate]
    return result


def _placed(name: str, on: tuple[int, ...], bit: int | None) -> list[Gate]:
    steps, order = _gadget(name)
    gates = [
        Gate(step, tuple([on[place] for place in places]), None if own is None else bit)
        for step, places, own in steps
    ]
    return [gates[index] for index in order]


@cache
def _gadget(name: str) -> tuple[list[Gate], list[int]]:
    """The different gates of a gadget on the qubits 0, 1 and 2, and the order of their uses."""
    gates = lower([Gate(name, (0, 1, 2))])
    if not is_gadget(name, gates):
        raise OutOfRoomError
    steps = list(dict.fromkeys(gates))
    return steps, [steps.index(gate) for gate in gates]


def is_gadget(name: str, gates: list[Gate]) -> bool:
    """Whether gates on the qubits 0, 1 and 2 do what a logic gate means, on either outcome."""
    classical = [gate.name == "measure" for gate in gates if gate.bit is not None]
    if classical and (name != "unand" or not classical[0] or any(classical[1:])):
        return False
    for start in range(8):
        meaning = _MEANINGS[(GATES[name].acts_as or name)](start & 1, start >> 1 & 1, start >> 2)
        for outcome in range(2 if classical else 1):
            if meaning and not maps(gates, start, start & 3 | meaning[0] << 2, meaning[1], outcome):
                return False
    return True
