"""What each logic gate means, and the check that its Clifford+T gadget does just that."""

from collections.abc import Callable, Iterable, Sequence
from functools import cache

from xmdd.circuit.gate_table import GATES
from xmdd.circuit.gates import Circuit, Gate, check_gates, placed, unfolded
from xmdd.circuit.passes.certificates import Expansions
from xmdd.errors import InputError
from xmdd.support import progress
from xmdd.verify.gates import means_its_lowering
from xmdd.verify.lowering.amplitudes import CLIFFORD_T_NAMES, TURNS, maps
from xmdd.verify.specification import OutOfRoomError

_MEANINGS: dict[str, Callable[..., tuple[int, int] | None]] = {
    "x": lambda target: (target ^ 1, 0),
    "cx": lambda a, target: (target ^ a, 0),
    **{name: lambda *on, turn=turn: (on[-1], turn * all(on)) for name, turn in TURNS.items()},
    "ccx": lambda a, b, target: (target ^ a & b, 0),
    "ccz": lambda a, b, target: (target, 4 * a * b * target),
    "rccx": lambda a, b, target: (target ^ a & b, 2 * a * b + 4 * a * target),
    "and": lambda a, b, target: None if target else (a & b, 0),
    "unand": lambda a, b, target: None if target != a & b else (0, 0),
    "borrow": lambda target: (target, 0),
    "release": lambda target: (target, 0),
}
"""The target's new value and the phase in eighths, or None where the gate must never be used."""


def expanded(circuit: Circuit, certificate: Expansions, _seconds: float) -> list[Gate]:
    """The circuit's gates with the certificate's gadgets in their places."""
    gadgets, next_bit = certificate.gadgets, circuit.bits
    result: list[Gate] = []
    known: dict[Gate, list[Gate]] = {}
    for gate in progress.counted("checking the gadgets", circuit.gates):
        if gate.name not in gadgets:
            result.append(gate)
        elif gate in known:
            result += known[gate]
        elif gate.bit is not None:
            raise OutOfRoomError
        else:
            steps, order, measures = _checked(gate.name, gadgets[gate.name])
            moved = _moved(steps, gate.qubits, next_bit)
            gadget = [moved[index] for index in order]
            result += gadget
            if measures:
                next_bit += 1
            else:
                known[gate] = gadget
    return result


def as_unitary(gates: Iterable[Gate]) -> list[Gate]:
    """Clifford+T gates with the same unitary. Gates that have none are refused."""
    result: list[Gate] = []
    for gate in gates:
        if gate.name in CLIFFORD_T_NAMES:
            result.append(gate)
            continue
        kind = GATES[gate.name]
        gadget = tuple(placed(kind.lowering or (), range(kind.arity), 0))
        if not means_its_lowering(gate.name) and None in _meaning(gate.name):
            raise OutOfRoomError
        _checked(gate.name, gadget)
        result += _moved(gadget, gate.qubits, 0)
    if any(gate.bit is not None for gate in result):
        raise OutOfRoomError
    return result


def check_form(gates: tuple[Gate, ...], qubits: int) -> None:
    """Refuse gates from a certificate that are no circuit on that many qubits."""
    try:
        check_gates(Circuit(gates, (), (), qubits))
    except InputError:
        raise OutOfRoomError from None


def _moved(gadget: Iterable[Gate], on: Sequence[int], bit: int) -> list[Gate]:
    return [
        Gate(name, tuple([on[place] for place in places]), None if own is None else bit)
        for name, places, own in gadget
    ]


@cache
def _checked(name: str, gadget: tuple[Gate, ...]) -> tuple[list[Gate], list[int], bool]:
    """The different gates of a gadget, the order of their uses, and whether it measures.

    It is refused unless it does what the gate of that name means, on either outcome.
    """
    check_form(gadget, GATES[name].arity)
    measurements = sum(gate.name == "measure" for gate in gadget)
    if measurements > 1 or any(gate.name not in CLIFFORD_T_NAMES for gate in gadget):
        raise OutOfRoomError
    if means_its_lowering(name):
        kind = GATES[name]
        if kind.lowering is None or list(gadget) != placed(kind.lowering, range(kind.arity), 0):
            raise OutOfRoomError
    else:
        for start, end in enumerate(_meaning(name)):
            if end and not all(maps(gadget, start, *end, each) for each in range(1 + measurements)):
                raise OutOfRoomError
    steps = list(dict.fromkeys(gadget))
    return steps, [steps.index(gate) for gate in gadget], bool(measurements)


@cache
def _meaning(name: str) -> list[tuple[int, int] | None]:
    """For each basis state, the one that the gate takes it to and the phase, if it is defined."""
    arity = GATES[name].arity
    steps = unfolded([Gate(name, tuple(range(arity)))])
    if any(step.name not in _MEANINGS for step in steps):
        raise OutOfRoomError
    return [_image(steps, start) for start in range(1 << arity)]


def _image(steps: Iterable[Gate], basis: int) -> tuple[int, int] | None:
    eighths = 0
    for name, on, _ in steps:
        effect = _MEANINGS[name](*(basis >> qubit & 1 for qubit in on))
        if effect is None:
            return None
        basis = basis & ~(1 << on[-1]) | effect[0] << on[-1]
        eighths += effect[1]
    return basis, eighths
